/** The phrases that several rules share. */
import type { Closure } from "../checker/domain/values.js";
import { quoted } from "../checker/hints/unknowns.js";
import type { Callable } from "../checker/udf/callables.js";
import type { Verdict } from "../checker/udf/conversions.js";
import type { Result, ResultColumn } from "../checker/udf/results.js";
import { toDDL } from "../emit/ddl.js";
import type { Target } from "../schema/target.js";
import { fieldOf, structOf } from "../schema/types.js";

export function functionName(closure: Closure | undefined): string {
  return closure?.node.kind === "FunctionDef"
    ? `\`${closure.node.name.id}\``
    : closure
      ? "this lambda"
      : "this function";
}

export function callableName({ closure, at }: Callable): string {
  return closure ? functionName(closure) : quoted(at, "this function");
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

const mostListed = 8;

export function listed(names: readonly (string | bigint | null | undefined)[]): string {
  const shown = names
    .slice(0, mostListed)
    .map((name) => (typeof name === "string" ? JSON.stringify(name) : String(name ?? "None")));
  return shown.join(", ") + (names.length > mostListed ? ` and ${names.length - mostListed} more` : "");
}

export function columnPhrase({ form }: Pick<Result, "form">, { label }: ResultColumn): string {
  return form === "frame" ? `column ${listed([label])}` : "the result";
}

/** The schema that a body returns, as DDL. A type that source cannot tell is `?`. */
export function returnedSchema({ form, columns }: Result, target: Target): string {
  const typeText = ({ type }: ResultColumn): string => (type ? toDDL(type, { target }) : "?");
  if (form !== "frame") return columns.map(typeText).join();
  const nameText = ({ label }: ResultColumn): string =>
    toDDL(structOf([fieldOf(String(label ?? "?"), "void")]), { target }).slice(0, -"VOID".length);
  return columns.map((column) => nameText(column) + typeText(column)).join(", ");
}

const kindPhrases: Record<string, string | undefined> = {
  bool: "booleans",
  int: "integers",
  whole: "floats",
  fraction: "fractions",
  digits: "text",
  text: "text",
  day: "text",
  truth: "text",
  bytes: "bytes",
  words: "lists of text",
  "np.bool": "NumPy booleans",
  "np.int": "NumPy integers",
  "np.float": "NumPy floats",
};

export function kindPhrase({ kind }: Verdict): string {
  return kindPhrases[kind] ?? `${kind}s`;
}

export const harmPhrases = {
  raises: "the job raises",
  null: "they turn to null without an error",
  truncates: "they are cut to whole numbers without an error",
};
