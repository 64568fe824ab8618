/** A pandas series, index or array as a plain collection: how `.columns` and `.dtypes` reach a hint. */
import type { DataType } from "../../../schema/types.js";
import type { Site } from "../../domain/context.js";
import type { FrameContent } from "../../domain/frames.js";
import { python } from "../../domain/interpreter.js";
import { attempt, contentIn, giveUp, known, makeFrame, tableOf, unknownAt } from "../../domain/modelling.js";
import { exactRows, isInOrder, type Table, type TableColumn } from "../../domain/table.js";
import { type Frame, isNone, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { arrowType } from "../../dtypes/arrow.js";
import { inferredColumn } from "../../dtypes/casts.js";
import { dtypeValue, isTime } from "../../dtypes/pandas.js";
import { unknownFrame } from "../common/unknown-frames.js";
import { element } from "./elements.js";

export function labelLevel(site: Site, labels: readonly Value[]): TableColumn {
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
  const type = (): DataType | undefined => {
    const found = attempt(() =>
      column.field ? known(column.field).type : arrowType(site, column, exactRows(table.rows.size)),
    );
    return isUnknown(found) ? undefined : found;
  };
  const name = isNone(column.label) ? undefined : python(site).str(site.env, column.label);
  return { ...value, origin: { name, type } };
}

export function dtypesOf(site: Site, table: Table, columns: readonly TableColumn[]): Frame {
  const samples = columns.map((column) => dtypeOfColumn(site, table, column));
  const index = [
    labelLevel(
      site,
      columns.map(({ label }) => label),
    ),
  ];
  return makeFrame(site, "pandas", "series", {
    index,
    columns: [{ label: none, dtype: "object", samples }],
    rows: exactRows(samples.length),
  });
}

export function valuesIn(
  site: Site,
  { columns, rows }: Pick<Table, "columns" | "rows">,
  asNumpy = false,
): Value[] {
  if (!isInOrder(rows)) giveUp(unknownAt(site, "it depends on the rows of a frame"));
  const levels = columns.map(({ samples, dtype }) =>
    samples.map((sample) =>
      asNumpy && isTime(known(dtype)) ? giveUp() : element(sample, known(dtype), asNumpy),
    ),
  );
  return levels.length === 1
    ? known(levels[0])
    : known(levels[0]).map((_, row) => tuple(levels.map((level) => level[row] ?? none)));
}

/** What a loop over the object visits. */
export function itemsIn(site: Site, frame: Frame): Value[] {
  const table = tableOf(site, frame);
  if (frame.form === "frame" && frame.library !== "spark") return table.columns.map(({ label }) => label);
  return frame.library === "pandas" && frame.form !== "matrix"
    ? valuesIn(site, table, frame.form === "array")
    : giveUp();
}

/** What `dict(...)` makes of a series. */
export function pairsIn(site: Site, frame: Frame): (readonly [Value, Value])[] {
  const table = frame.library === "pandas" && frame.form === "series" ? tableOf(site, frame) : giveUp();
  const values = valuesIn(site, table);
  return valuesIn(site, { ...table, columns: table.index }).map((key, row) => [key, values[row] ?? none]);
}

export function lengthIn(site: Site, frame: Frame): number {
  const { rows } = tableOf(site, frame);
  return rows.exact && frame.library !== "spark" ? rows.size : giveUp();
}

/** `.values` of a series or index, which is a view. */
export function arrayIn(site: Site, frame: Frame): Frame {
  const { table, data: own, backing: data = own } = contentIn(site, frame);
  const [column, second] = table.columns;
  if (
    !column ||
    second ||
    frame.form === "frame" ||
    frame.library !== "pandas" ||
    !/^(?:int|float|bool$|object)/.test(known(column.dtype))
  ) {
    giveUp();
  }
  return makeFrame(
    site,
    "pandas",
    "array",
    { ...table, index: [], columns: [{ ...column, label: none }] },
    { data, naming: [] },
  );
}
