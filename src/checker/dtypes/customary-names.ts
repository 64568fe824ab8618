/** How people write the names of the libraries' types. */
import { lastName } from "../domain/words.js";

/** What the usual short names stand for. A hint that is given on its own starts with these bound. */
export const customaryNames = new Map([
  ["ks", "pyspark.pandas"],
  ["ps", "pyspark.pandas"],
  ["koalas", "pyspark.pandas"],
  ["pd", "pandas"],
  ["np", "numpy"],
  ["npt", "numpy.typing"],
  ["T", "pyspark.sql.types"],
  ["F", "pyspark.sql.functions"],
  ..."pandas numpy pyspark typing datetime decimal".split(" ").map((name) => [name, name] as const),
  ...`pyspark.pandas.DataFrame pyspark.pandas.Series numpy.typing.NDArray decimal.Decimal typing.List typing.Tuple
    typing.Dict typing.Set typing.Optional typing.Union typing.Any`
    .split(/\s+/)
    .map((name) => [lastName(name), name] as const),
]);

/** Shortens a canonical name to the way people write it. */
export function customary(name: string): string {
  return name
    .replace(/^builtins\./, "")
    .replace(/^numpy\.typing\./, "npt.")
    .replace(/^pyspark\.pandas\./, "ps.")
    .replace(/^numpy\./, "np.")
    .replace(/^pandas\./, "pd.");
}
