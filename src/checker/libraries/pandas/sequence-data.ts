/** The data of a column or an index, from whatever it is given as. */
import { isChoice } from "../../domain/choices.js";
import { rangeLength } from "../../domain/collections.js";
import { type Site, targetSupports } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import { limits } from "../../domain/limits.js";
import { giveUp, items, known, partOrUnknown, refuse, tableOf } from "../../domain/modelling.js";
import { classOf, isPlainValue, nan, sampleKey, scalar } from "../../domain/samples.js";
import {
  exactRows,
  isInOrder,
  type Rows,
  someRows,
  type Table,
  type TableColumn,
} from "../../domain/table.js";
import { isRef, isUnknown, none, type Value } from "../../domain/values.js";
import { castColumn, columnName, inferredColumn, stored } from "../../dtypes/casts.js";
import { dtypeText, scalarDtype } from "../../dtypes/pandas.js";
import { operandAt } from "../../relational/operands.js";
import { isOneDimensional } from "./derive.js";
import { columnOfResults } from "./elements.js";

/** A column on its way into a frame. `raw` are its values as written, if no dtype was chosen for them yet. */
export interface Sequence {
  column: TableColumn;
  rows: Rows;
  raw?: readonly Value[];
  index?: readonly TableColumn[];
}

/** Reads anything that has items. `empty` is the dtype of a list that has none. */
export function sequenceOf(site: Site, data: Value, label: Value, empty = "object"): Sequence {
  if (data.kind === "frame") {
    const { columns, rows, index } = tableOf(site, data);
    if (!isOneDimensional(data) || columns.length !== 1) giveUp();
    const column = textAsObjects({ ...known(columns[0]), label });
    // pandas looks for times among objects, in ways that differ between its constructors and its releases.
    const isTimeLike = (sample: Value): boolean =>
      /^(?:datetime|time(?:stamp|delta))$/i.test(classOf(sample) ?? "") || isRef(sample, "pandas.NaT");
    if (column.dtype === "object" && column.samples.some(isTimeLike)) giveUp();
    return { column, rows, index: data.form === "series" ? index : undefined };
  }
  if (data.kind === "range" && rangeLength(data) > limits.items) {
    const rows = someRows(Number(rangeLength(data)));
    return { column: { label, dtype: "int64", samples: [scalar("int")] }, rows };
  }
  if (isPlainValue(data) || data.kind === "dict" || data.kind === "set") giveUp();
  const emptyRange = targetSupports(site, "pandas2") ? "int64" : "";
  return listedData(site, label, [...items(site, data)], data.kind === "range" ? emptyRange : empty);
}

/** pandas keeps an array of NumPy's texts as objects. */
export function textAsObjects(column: TableColumn): TableColumn {
  return column.dtype === "<U0" ? { ...column, dtype: "object" } : column;
}

export function listedData(site: Site, label: Value, raw: readonly Value[], empty = "object"): Sequence {
  const column =
    raw.length > 0 ? inferredColumn(site, label, raw) : { label, dtype: empty || giveUp(), samples: [] };
  return { column, rows: exactRows(raw.length), raw };
}

export function filledColumn(site: Site, label: Value, value: Value, rows: Rows): TableColumn {
  site.env.run.step(rows.size >> 3);
  if (isChoice(value)) {
    const column = columnOfResults(site, [value], rows, label);
    return { ...column, samples: Array<Value>(rows.size).fill(operandAt(column, 0)) };
  }
  const why = `hint2schema cannot tell what dtype this value gives ${columnName({ label })}`;
  const dtype = partOrUnknown(site, why, () => scalarDtype(value, site.env.run.target));
  const sample = isUnknown(dtype) ? dtype : stored(value, dtype);
  return { label, dtype, samples: Array<Value>(rows.size).fill(sample) };
}

export function withDtype(site: Site, { column, raw }: Sequence, dtype: Value | undefined): TableColumn {
  if (!dtype) return column;
  const keepsObjects = raw && dtypeText(dtype, site.env.run.target) !== "category";
  const source = keepsObjects ? { label: column.label, dtype: "object", samples: raw } : column;
  return castColumn(site, source, dtype, true);
}

export function sameLength(site: Site, a: Rows, b: Rows): Rows {
  if (a.exact && b.exact && a.size !== b.size) {
    refuse(site, `these differ in length: ${a.size} and ${b.size} values`);
  }
  if (a === b) return a;
  const isLong = ({ size, least }: Rows): boolean => size === 1 && least > limits.items;
  return (isInOrder(a) && isInOrder(b)) || (isLong(a) && isLong(b) && a.least === b.least) ? a : giveUp();
}

/** Whether two pandas objects have the same index, so that combining them moves no row and adds no null. */
export function aligned(a: Pick<Table, "index" | "rows">, b: Pick<Table, "index" | "rows">): boolean {
  if (a.rows === b.rows) return true;
  const isKnown = (sample: Value): boolean =>
    sample.kind === "constant" || (sample.kind === "scalar" && sample.value !== undefined);
  const same = (level: TableColumn, at: number): boolean =>
    level.dtype === b.index[at]?.dtype &&
    keyOf(level.label) === keyOf(b.index[at].label) &&
    level.samples.every(
      (sample, row) => isKnown(sample) && sampleKey(sample) === sampleKey(b.index[at]?.samples[row] ?? nan),
    );
  const inOrder = isInOrder(a.rows) && isInOrder(b.rows) && a.rows.size === b.rows.size;
  return inOrder && a.index.length === b.index.length && a.index.every(same);
}

export function indexOf(site: Site, value: Value): Pick<Table, "index" | "rows"> {
  if (value.kind === "frame" && isOneDimensional(value)) {
    const { columns, rows } = tableOf(site, value);
    return { index: columns.map((level) => indexLevel(site, level)), rows };
  }
  const { column, rows, raw = [] } = sequenceOf(site, value, none);
  const [first] = raw;
  if (first?.kind === "tuple" && value.kind === "list") return giveUp();
  if (!first || isPlainValue(first)) return { index: [indexLevel(site, column)], rows };
  const levels = raw.map((level) => sequenceOf(site, level, none));
  return {
    index: levels.map((level) => indexLevel(site, level.column)),
    rows: levels.map((level) => level.rows).reduce((a, b) => sameLength(site, a, b)),
  };
}

/** Before pandas 2, an index has only the widest numbers, and keeps anything else as objects. */
export function indexLevel(site: Site, column: TableColumn): TableColumn {
  const { dtype } = column;
  if (dtype === "<U0" || targetSupports(site, "pandas2") || isUnknown(dtype)) return textAsObjects(column);
  if (/^(?:int|float)\d/.test(dtype)) return { ...column, dtype: dtype.replace(/\d+/, "64") };
  if (dtype === "bool") return { ...column, dtype: "object" };
  return /^(?:object|category|datetime|timedelta)/.test(dtype) ? column : giveUp();
}
