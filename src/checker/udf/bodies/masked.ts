/**
 * Spark 4 hands over a batch in one of two ways. If it has a column of text, decimals or the like, an integer column
 * with nulls is a masked one, such as `Int64`, and has `pd.NA` where a small frame without a hint has NaN. These note
 * the operations that can tell the two apart.
 */
import { familyOf } from "../../../schema/types.js";
import { heldBy } from "../../domain/frames.js";
import type { Site } from "../../domain/modelling.js";
import { classOf, isMissing, traitsOf } from "../../domain/samples.js";
import type { Table } from "../../domain/table.js";
import { isUnknown, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { optionsOf } from "./choices.js";
import { note } from "./notes.js";
import { withTraits } from "./traits.js";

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
  const masked = (cell: Value): Value => (traitsOf(cell).widens ? withTraits(cell, { masked: true }) : cell);
  return isPlain
    ? table
    : { ...table, columns: table.columns.map((column) => ({ ...column, cells: column.cells.map(masked) })) };
}

const isMasked = (cell: Value): boolean => traitsOf(cell).masked === true;

/** A masked boolean is null where a comparison with NaN is false. */
const isMaskedTruth = (cell: Value): boolean => isMasked(cell) && /bool$/.test(classOf(cell) ?? "");

/** A masked float can also hold NaN, as that of 0 / 0, which it does not count as missing. */
const hidesNaN = (cell: Value, operator: string): boolean =>
  isMasked(cell) && classOf(cell) === "float" && /^(?:fill|is|not|drop)n(?:a|ull)$/.test(operator);

/** `cells` stand for the columns and values that an operation on columns is given. */
export function watchColumns(site: Site, operator: string, cells: readonly Value[]): void {
  const tells = (cell: Value): boolean =>
    isMaskedTruth(cell)
      ? !/^[&|]$/.test(operator)
      : hidesNaN(cell, operator) ||
        (isMasked(cell) &&
          traitsOf(cell).gaps === true &&
          /^(?:!=|isnan|isinf|isfinite|print)$/.test(operator));
  // A masked integer column raises where one of floats takes a fraction.
  const isStored =
    /^(?:fillna|clip|where)$/.test(operator) &&
    cells.some((cell) => isMasked(cell) && classOf(cell) === "int") &&
    cells.some((cell) => classOf(cell) === "float" && !traitsOf(cell).whole);
  if (isStored || cells.some(tells)) note(site, "masked");
}

/** The methods of a whole frame that look at its values without an operation on each column. */
export function watchFrame(site: Site, method: string, frame: Value): void {
  const state =
    frame.kind === "frame" && /^(?:dropna|query)$/.test(method) && heldBy(site.env.run.heap, frame);
  const cells = !state || isUnknown(state) ? [] : state.table.columns.flatMap((column) => column.cells);
  if (
    method === "query"
      ? cells.some(isMasked)
      : cells.some((cell) => isMaskedTruth(cell) || hidesNaN(cell, method))
  ) {
    note(site, "masked");
  }
}

const passingOn = words(`+ - * / // % ** builtins.abs pandas.Series pandas.isna pandas.isnull pandas.notna
  pandas.notnull`);

/** A single `pd.NA` goes through arithmetic as NaN does. Nearly all else raises on it. */
export function watchValues(site: Site, operation: string, values: readonly Value[]): void {
  const mayBeNA = (value: Value): boolean =>
    optionsOf(value).some(isMasked) && optionsOf(value).some(isMissing);
  if (!passingOn.has(operation) && values.some(mayBeNA)) note(site, "masked");
}
