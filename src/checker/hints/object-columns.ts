/** A hint built from a frame's dtypes fails on every column of strings, dates or decimals: their dtype is object. */
import type { Problem } from "../../schema/diagnostics.js";
import { frameHintText, hintClass, type HintedColumn, typeHint } from "../../schema/hint-text.js";
import type { Place } from "../../schema/source.js";
import type { Target } from "../../schema/target.js";
import { familyOf } from "../../schema/types.js";
import { asString, type Column, type ObjectOrigin, type Value } from "../domain/values.js";
import { sparkType } from "../dtypes/spark-type.js";

export function originOf(type: Value): ObjectOrigin | undefined {
  return "origin" in type && typeof type.origin === "object" ? type.origin : undefined;
}

const mostNamed = 10;

/** Gives one error for all such columns, with the hint to write instead. */
export function objectColumns(
  index: Column[],
  columns: Column[],
  target: Target,
  at: Place,
): Problem | undefined {
  const origins = [...index, ...columns].flatMap(({ type }) => originOf(type) ?? []);
  if (origins.length === 0) return undefined;
  const written = ({ label, type }: Column): HintedColumn => {
    const origin = originOf(type);
    const mapped = origin ? undefined : sparkType(type, target);
    const spark = mapped ? ("type" in mapped ? mapped.type : undefined) : origin?.type();
    const hint = spark && (familyOf(spark) === "decimal" ? "decimal.Decimal" : typeHint(spark, target));
    return [asString(label ?? undefined) ?? null, hint ?? "TYPE"];
  };
  const [levels, all] = [index.map(written), columns.map(written)];
  const isUnnamed = index.length === 0 && columns.every(({ label }) => !label);
  const hint = isUnnamed
    ? `${hintClass("DataFrame", target)}[${all.map(([, type]) => type).join(", ")}]`
    : frameHintText(levels, all, target);
  const names = origins.map(({ name }) => (name === undefined ? "the index" : JSON.stringify(name)));
  const more = names.length > mostNamed ? ` and ${names.length - mostNamed} more` : "";
  const subject = `${names.slice(0, mostNamed).join(", ")}${more} ${names.length > 1 ? "have" : "has"}`;
  const message = `${subject} dtype object, for which ${target} has no Spark type`;
  const hasGaps = [...levels, ...all].some(([, type]) => type === "TYPE");
  const gaps = hasGaps ? ", with the type of the values in place of TYPE" : "";
  return { code: "unsupported-type", message, at, help: `write the types out${gaps}: ${hint}` };
}
