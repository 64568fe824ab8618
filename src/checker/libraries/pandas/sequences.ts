/** A pandas series, index or array as a plain collection: how `.columns` and `.dtypes` reach a hint. */
import type { DataType } from "../../../schema/types.js";
import type { Site } from "../../domain/context.js";
import type { FrameContent } from "../../domain/frames.js";
import { python } from "../../domain/interpreter.js";
import {
  contentIn,
  giveUp,
  known,
  makeFrame,
  orUndefined,
  tableOf,
  unknownAt,
} from "../../domain/modelling.js";
import { exactRows, isInOrder, type Table, type TableColumn } from "../../domain/table.js";
import { type Frame, isNone, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { arrowType } from "../../dtypes/arrow.js";
import { inferredColumn } from "../../dtypes/casts.js";
import { dtypeValue, isTime } from "../../dtypes/pandas.js";
import { unknownFrame } from "../common/unknown-frames.js";
import { columnLabels, isOneDimensional, tableIf } from "./derive.js";
import { element } from "./elements.js";

function labelLevel(site: Site, labels: readonly Value[]): TableColumn {
  return labels.length > 0
    ? inferredColumn(site, none, labels.map(known))
    : { label: none, dtype: "object", samples: [] };
}

export function labelIndex(site: Site, labels: readonly Value[], backing?: FrameContent["backing"]): Frame {
  const table = { index: [], columns: [labelLevel(site, labels)], rows: exactRows(labels.length) };
  return makeFrame(site, "pandas", "index", table, { data: [], naming: [], backing });
}

/** The dtype remembers its column, so that a hint which fails on it can say which. */
export function dtypeOfColumn(site: Site, table: Table, column: TableColumn): Value {
  const { dtype } = column;
  if (isUnknown(dtype)) return unknownFrame(site.env, dtype, site.at);
  const value = dtypeValue(dtype, site.env.run.target);
  if (value.kind !== "dtype" || dtype !== "object") return value;
  const type = (): DataType | undefined =>
    orUndefined(() =>
      column.field ? known(column.field).type : arrowType(site, column, exactRows(table.rows.size)),
    );
  const name = isNone(column.label) ? undefined : python(site).str(site.env, column.label);
  return { ...value, origin: { name, type } };
}

/** Makes a series that has one value for each of a frame's columns. */
export function labelledSeries(site: Site, labels: readonly Value[], column: TableColumn): Frame {
  const table = { index: [labelLevel(site, labels)], columns: [column], rows: exactRows(labels.length) };
  return makeFrame(site, "pandas", "series", table);
}

export function dtypesOf(site: Site, table: Table): Frame {
  const samples = table.columns.map((column) => dtypeOfColumn(site, table, column));
  return labelledSeries(site, columnLabels(table.columns), { label: none, dtype: "object", samples });
}

export function zipped(keys: readonly Value[], values: readonly Value[]): (readonly [Value, Value])[] {
  return keys.map((key, at) => [key, values[at] ?? none]);
}

export function transposed(columns: readonly Value[][]): Value[][] {
  return known(columns[0]).map((_, row) => columns.map((values) => values[row] ?? none));
}

export function valuesIn(site: Site, { columns, rows }: Table, asNumpy = false): Value[] {
  if (!isInOrder(rows)) giveUp(unknownAt(site, "it depends on the rows of a frame"));
  const levels = columns.map(({ samples, dtype }) =>
    samples.map((sample) =>
      asNumpy && isTime(known(dtype)) ? giveUp() : element(sample, known(dtype), asNumpy),
    ),
  );
  return levels.length === 1 ? known(levels[0]) : transposed(levels).map(tuple);
}

/** Returns what a loop over the object visits. */
export function itemsIn(site: Site, frame: Frame): Value[] {
  const table = tableOf(site, frame);
  if (frame.form === "frame" && frame.library !== "spark") return columnLabels(table.columns);
  return isOneDimensional(frame) ? valuesIn(site, table, frame.form === "array") : giveUp();
}

/** Returns the pairs that `dict(...)` makes of a series. */
export function pairsIn(site: Site, frame: Frame): (readonly [Value, Value])[] {
  const table = tableIf(site, frame, "pandas", "series") ?? giveUp();
  const values = valuesIn(site, table);
  return zipped(valuesIn(site, { ...table, columns: table.index }), values);
}

export function lengthIn(site: Site, frame: Frame): number {
  const { rows } = tableOf(site, frame);
  return rows.exact && frame.library !== "spark" ? rows.size : giveUp();
}

/** Models `.values` of a series or index, which is a view. */
export function arrayIn(site: Site, frame: Frame): Frame {
  const { table, data: own, backing: data = own } = contentIn(site, frame);
  const [column, second] = table.columns;
  if (!column || second || frame.form === "frame" || frame.library !== "pandas") giveUp();
  if (!/^(?:int|float|bool$|object)/.test(known(column.dtype))) giveUp();
  const values = { ...table, index: [], columns: [{ ...column, label: none }] };
  return makeFrame(site, "pandas", "array", values, { data, naming: [] });
}
