/** `DataFrame[...]` and `Series[...]`: what the target's classes do with their subscript. */
import { type Place, textOf } from "../../schema/source.js";
import type { Env, Site } from "../domain/context.js";
import { raises } from "../domain/unknown.js";
import { classRef, type SeriesHint, type Value } from "../domain/values.js";
import { frameHint } from "./frame-forms.js";
import { brokenFrame, kindOfClass } from "./kinds.js";
import { typeArgument } from "./typing.js";
import { explain } from "./unknowns.js";

/** Returns undefined if the owner is neither class. */
export function hintFromSubscript(site: Site, owner: Value, index: Value, ownerAt: Place): Value | undefined {
  if (owner.kind === "ref") {
    const kind = kindOfClass(owner);
    const hint = kind && (kind === "series" ? seriesHint : frameHint)(site.env, index, site.at);
    if (hint) return { ...hint, isPandasOnSpark: owner.name.startsWith("pyspark.") };
    if (!/^pyspark\.sql\.(?:dataframe\.)?DataFrame$/.test(owner.name)) return undefined;
    const message = "this is the DataFrame of `pyspark.sql`, which takes no subscript";
    const help = "use the DataFrame of `pyspark.pandas` or of `pandas`";
    return brokenFrame([{ code: "invalid-hint", message, at: ownerAt, help }]);
  }
  if (owner.kind !== "unknown") return undefined;
  // Nothing resolves by its spelling. Spelling only decides that a hint which cannot resolve is worth an error.
  const [spelling] = /\b(?:DataFrame|Series)$/.exec(textOf(ownerAt)) ?? [];
  const first = index.kind === "tuple" ? index.items[0] : index;
  const held = owner.aliases.flatMap((each) =>
    each.kind === "ref" ? (/DataFrame|Series/.exec(each.name)?.[0] ?? "") : [],
  );
  const broken = owner.cause.code === "undefined-name" || owner.cause.code === "syntax-error";
  const meant =
    held.find(Boolean) ?? (broken || held.length > 0 || first?.kind === "slice" ? spelling : undefined);
  if (!meant) return undefined;
  if (meant === "Series") return { kind: "seriesHint", element: owner };
  return brokenFrame([explain(owner, ownerAt)]);
}

/** The target keeps only the scalar class of a NumPy dtype, which drops its length, unit and byte order. */
export function withoutDetail(type: Value): Value {
  return type.kind === "dtype"
    ? { ...classRef(`numpy.${type.scalar}`), at: type.at, removed: type.removed, origin: type.origin }
    : type;
}

function seriesHint({ run }: Env, index: Value, at: Place): SeriesHint {
  if (index.kind === "extension") return { kind: "seriesHint", element: index };
  const [only, extra] = index.kind === "tuple" ? index.items : [withoutDetail(index)];
  if (only && !extra && only.kind !== "slice") {
    return { kind: "seriesHint", element: typeArgument(only, run.target, at) };
  }
  const element = raises("a Series takes exactly one type, and no name", at, "invalid-hint");
  element.cause.help = "write `Series[type]`, or use a DataFrame for several or named columns";
  return { kind: "seriesHint", element };
}
