/**
 * Spark 4 hands over a batch in one of two ways. If it has a column of text, decimals or the like, an integer column
 * with nulls is a masked one, such as `Int64`, and has `pd.NA` where a small frame without a hint has NaN. These note
 * the operations that can tell the two apart.
 */
import { familyOf } from "../../../schema/types.js";
import { optionsOf } from "../../domain/choices.js";
import type { Site } from "../../domain/context.js";
import { frameContent } from "../../domain/frames.js";
import { classOf, isMissing, traitsOf } from "../../domain/samples.js";
import type { Table } from "../../domain/table.js";
import { isUnknown, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { note } from "../../libraries/pandas/batch-columns.js";
import { withTraits } from "../../libraries/pandas/traits.js";

const plainTypes = words(
  "void binary boolean float double byte short integer long date timestamp timestamp_ntz",
);

export function withMasks(table: Table): Table {
  const isPlain = [...table.index, ...table.columns].every(
    ({ dtype, field }) =>
      !isUnknown(dtype) &&
      !/^(?:string|category|timedelta)/.test(dtype) &&
      (!field || (!isUnknown(field) && plainTypes.has(familyOf(field.type)))),
  );
  const masked = (sample: Value): Value =>
    traitsOf(sample).widens ? withTraits(sample, { masked: true }) : sample;
  const columns = table.columns.map((column) => ({ ...column, samples: column.samples.map(masked) }));
  return isPlain ? table : { ...table, columns };
}

const isMasked = (sample: Value): boolean => traitsOf(sample).masked === true;

/** A masked boolean is null where a comparison with NaN is false. */
const isMaskedTruth = (sample: Value): boolean => isMasked(sample) && /bool$/.test(classOf(sample) ?? "");

/** A masked float can also hold NaN, as that of 0 / 0, which it does not count as missing. */
const hidesNaN = (sample: Value, operator: string): boolean =>
  isMasked(sample) && classOf(sample) === "float" && /^(?:fill|is|not|drop)n(?:a|ull)$/.test(operator);

/** `samples` stand for the columns and values that an operation on columns is given. */
export function watchOperands(site: Site, operator: string, samples: readonly Value[]): void {
  const showsNull = /^(?:!=|isnan|isinf|isfinite|print)$/.test(operator);
  const tells = (sample: Value): boolean => {
    if (isMaskedTruth(sample)) return !/^[&|]$/.test(operator);
    return (
      hidesNaN(sample, operator) || (showsNull && isMasked(sample) && traitsOf(sample).someNull === true)
    );
  };
  // A masked integer column raises where one of floats takes a fraction.
  const isStored =
    /^(?:fillna|clip|where)$/.test(operator) &&
    samples.some((sample) => isMasked(sample) && classOf(sample) === "int") &&
    samples.some((sample) => classOf(sample) === "float" && !traitsOf(sample).whole);
  if (isStored || samples.some(tells)) note(site, "masked");
}

/** Watches the methods of a whole frame that look at its values without an operation on each column. */
export function watchFrame(site: Site, method: string, frame: Value): void {
  if (frame.kind !== "frame" || (method !== "dropna" && method !== "query")) return;
  const content = frameContent(site.env.run.heap, frame);
  const samples = isUnknown(content) ? [] : content.table.columns.flatMap((column) => column.samples);
  const tells = (sample: Value): boolean => isMaskedTruth(sample) || hidesNaN(sample, method);
  if (samples.some(method === "query" ? isMasked : tells)) note(site, "masked");
}

const passingOn = words(`+ - * / // % ** builtins.abs pandas.Series pandas.isna pandas.isnull pandas.notna
  pandas.notnull`);

/** A single `pd.NA` goes through arithmetic as NaN does. Nearly all else raises on it. */
export function watchValues(site: Site, operation: string, values: readonly Value[]): void {
  const mayBeNA = (value: Value): boolean =>
    optionsOf(value).some(isMasked) && optionsOf(value).some(isMissing);
  if (!passingOn.has(operation) && values.some(mayBeNA)) note(site, "masked");
}
