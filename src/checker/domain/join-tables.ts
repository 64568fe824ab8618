/** What is still known of a frame that holds one of two tables. */
import type { Problem } from "../../schema/diagnostics.js";
import { sameType } from "../../schema/types.js";
import { blurred, cellKey, classOf, isPlainCell, scalar, traitsOf } from "./samples.js";
import type { Rows, Table, TableColumn } from "./table.js";
import { unknown } from "./unknown.js";
import { isUnknown, type Unknown, type Value } from "./values.js";

/** The rows that stand for each pair, so that one join gives the same object each time that it is made. */
export type JoinedRows = Map<Rows, Map<Rows, Rows>>;

/** Undefined if they differ in their labels. */
export function joinTables(a: Table, b: Table, cause: Problem, memory: JoinedRows): Table | undefined {
  if (a === b) return a;
  const doubt = unknown(cause);
  const same = a.rows === b.rows || (a.rows.exact && b.rows.exact && a.rows.size === b.rows.size);
  const known = memory.get(a.rows) ?? new Map<Rows, Rows>([[a.rows, a.rows]]);
  // Rows that do not pair up are summed up in two: one for what the cells share, and one for their nulls.
  const summed = { size: 2, exact: false, least: Math.min(a.rows.least, b.rows.least), ordered: false };
  const rows =
    known.get(b.rows) ?? (same ? { ...a.rows, ordered: a.rows.ordered && b.rows.ordered } : summed);
  memory.set(a.rows, known.set(b.rows, rows));
  const join = (left: readonly TableColumn[], right: readonly TableColumn[]): TableColumn[] | undefined =>
    left.length === right.length &&
    left.every(({ label }, at) => labelKey(label) === labelKey(right[at]?.label ?? doubt))
      ? left.map((column, at) => joinColumns(column, right[at] as TableColumn, same, doubt))
      : undefined;
  const [index, columns] = [join(a.index, b.index), join(a.columns, b.columns)];
  return index && columns && { index, columns, rows, assumed: a.assumed ?? b.assumed };
}

function labelKey(label: Value): unknown {
  return label.kind === "tuple" ? JSON.stringify(label.items.map(labelKey)) : cellKey(label);
}

function joinColumns(a: TableColumn, b: TableColumn, sameRows: boolean, doubt: Unknown): TableColumn {
  if (a === b && sameRows) return a;
  const cells = sameRows
    ? a.cells.map((cell, row) => joinCells(cell, b.cells[row] ?? doubt, doubt))
    : summary([...a.cells, ...b.cells], doubt);
  const sameCategories = JSON.stringify(a.categories) === JSON.stringify(b.categories);
  return {
    label: a.label,
    dtype: a.dtype === b.dtype ? a.dtype : doubt,
    field: joinFields(a.field, b.field, doubt),
    cells,
    categories: sameCategories ? a.categories : undefined,
    id: a.id === b.id ? a.id : undefined,
    numbers: b.numbers && a.numbers,
    isMask: a.isMask && b.isMask,
  };
}

function joinFields(a: TableColumn["field"], b: TableColumn["field"], doubt: Unknown): TableColumn["field"] {
  if (a === b || !a || !b) return a && b;
  if (isUnknown(a) || isUnknown(b) || !sameType(a.type, b.type)) return doubt;
  if (JSON.stringify(a.metadata ?? {}) !== JSON.stringify(b.metadata ?? {})) return doubt;
  return { ...a, nullable: a.nullable === b.nullable ? a.nullable : doubt };
}

function joinCells(a: Value, b: Value, doubt: Unknown): Value {
  const hasTraits = [a, b].some((cell) => cell.kind === "scalar" && cell.traits);
  if (hasTraits && classOf(a) === classOf(b) && classOf(a) !== "array") {
    return scalar(classOf(a) ?? "", { traits: traitsOf(a, b) });
  }
  if (cellKey(a) === cellKey(b)) return a;
  if (cellKey(blurred(a)) === cellKey(blurred(b))) return blurred(a);
  if (classOf(a) === "Decimal" && classOf(b) === "Decimal") return scalar("Decimal");
  return isPlainCell(a) && isPlainCell(b) ? doubt : unknown(doubt.cause, [a, b]);
}

function summary(cells: readonly Value[], doubt: Unknown): Value[] {
  const present = cells.filter((cell) => classOf(cell) !== "missing").map(blurred);
  const missing = cells.find((cell) => classOf(cell) === "missing");
  const shared = present.reduce((all, cell) => joinCells(all, cell, doubt), present[0] ?? missing ?? doubt);
  return [shared, missing ?? shared];
}

/** Changes whenever a join has lost something, so that a loop can tell when it has settled. */
export function fingerprint({ index, columns, rows }: Table): string {
  const parts = [...index, ...columns].map(({ dtype, field, cells }) => {
    const vague = cells.reduce(
      (sum, { kind }) => sum + (kind === "unknown" ? 2 : kind === "scalar" ? 1 : 0),
      0,
    );
    const sure = field && !isUnknown(field) && typeof field.nullable;
    return [
      typeof dtype,
      sure,
      vague,
      !rows.exact && cells.some((cell) => classOf(cell) === "missing"),
    ].join();
  });
  return `${rows.exact} ${rows.ordered} ${rows.least > 0} ${parts.join(" ")}`;
}
