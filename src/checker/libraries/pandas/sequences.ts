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

/** Labels that are all tuples of one length make an index of that many levels. */
function labelLevels(site: Site, labels: readonly Value[], names: Value = none): TableColumn[] {
  if (labels.length === 0) return [{ label: names, dtype: "object", samples: [] }];
  const parts = labels.map((label) => (label.kind === "tuple" ? [...label.items] : [known(label)]));
  const hasLevels = parts.every(({ length }) => length > 1 && length === parts[0]?.length);
  return (hasLevels ? transposed(parts) : [labels]).map((level) => inferredColumn(site, names, level));
}

/** Returns the `labelNames` of a frame that takes its labels from this value. */
export function namesOfLabels(site: Site, labels: Value | undefined): Table["labelNames"] {
  const isNamed =
    labels?.kind === "frame" && tableOf(site, labels).columns.some(({ label }) => !isNone(label));
  return isNamed ? unknownAt(site, "its labels may have a name") : undefined;
}

export function labelIndex(
  site: Site,
  labels: readonly Value[],
  names?: Value,
  of?: Pick<FrameContent, "backing" | "labelled">,
): Frame {
  const table = { index: [], columns: labelLevels(site, labels, names), rows: exactRows(labels.length) };
  return makeFrame(site, "pandas", "index", table, { data: [], naming: [], ...of });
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
export function labelledSeries(site: Site, { columns, labelNames }: Table, column: TableColumn): Frame {
  const index = labelLevels(site, columnLabels(columns), labelNames);
  const table = { index, columns: [column], rows: exactRows(columns.length) };
  return makeFrame(site, "pandas", "series", table);
}

export function dtypesOf(site: Site, table: Table): Frame {
  const samples = table.columns.map((column) => dtypeOfColumn(site, table, column));
  return labelledSeries(site, table, { label: none, dtype: "object", samples });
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

/** Returns an index of several levels as one of tuples, and any other table as it is. */
export function flattened(site: Site, table: Table): Table {
  if (table.columns.length === 1) return table;
  return { ...table, columns: [{ label: none, dtype: "object", samples: valuesIn(site, table) }] };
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
  const { table: held, data: own, backing: data = own } = contentIn(site, frame);
  const table = frame.form === "index" ? flattened(site, held) : held;
  const [column, second] = table.columns;
  if (!column || second || frame.form === "frame" || frame.library !== "pandas") giveUp();
  if (!/^(?:int|float|bool$|object)/.test(known(column.dtype))) giveUp();
  const values = { ...table, index: [], columns: [{ ...column, label: none }] };
  return makeFrame(site, "pandas", "array", values, { data, naming: [] });
}
