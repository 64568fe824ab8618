/** What is still known of a frame that holds one of two tables. */
import type { Problem } from "../../schema/diagnostics.js";
import { sameType } from "../../schema/types.js";
import { withoutValue, sampleKey, classOf, isPlainValue, scalar, traitsOf } from "./samples.js";
import { type Rows, type Table, type TableColumn, unitedForms } from "./table.js";
import { unknown } from "./unknown.js";
import { isUnknown, type Unknown, type Value } from "./values.js";

/** The joined rows for each pair of rows, so that one join gives the same object each time that it is made. */
export type JoinedRows = Map<Rows, Map<Rows, Rows>>;

/** Returns undefined if the two tables differ in their labels. */
export function joinTables(a: Table, b: Table, cause: Problem, memory: JoinedRows): Table | undefined {
  if (a === b) return a;
  const differing = unknown(cause);
  const same = a.rows === b.rows || (a.rows.exact && b.rows.exact && a.rows.size === b.rows.size);
  const known = memory.get(a.rows) ?? new Map<Rows, Rows>([[a.rows, a.rows]]);
  // Rows that do not pair up are summed up in two: one for what the samples share, and one for their nulls.
  const summed = {
    size: 2,
    exact: false,
    least: Math.min(a.rows.least, b.rows.least),
    ordered: false,
    unrelated: true,
  };
  const rows =
    known.get(b.rows) ?? (same ? { ...a.rows, ordered: a.rows.ordered && b.rows.ordered } : summed);
  memory.set(a.rows, known.set(b.rows, rows));
  const join = (left: readonly TableColumn[], right: readonly TableColumn[]): TableColumn[] | undefined =>
    left.length === right.length &&
    left.every(({ label }, at) => labelKey(label) === labelKey(right[at]?.label ?? differing))
      ? left.map((column, at) => joinColumns(column, right[at] as TableColumn, same, differing))
      : undefined;
  const [index, columns] = [join(a.index, b.index), join(a.columns, b.columns)];
  return (
    index &&
    columns && {
      index,
      columns,
      rows,
      assumed: a.assumed ?? b.assumed,
      labelNames: a.labelNames ?? b.labelNames,
    }
  );
}

function labelKey(label: Value): unknown {
  return label.kind === "tuple" ? JSON.stringify(label.items.map(labelKey)) : sampleKey(label);
}

function joinColumns(a: TableColumn, b: TableColumn, sameRows: boolean, differing: Unknown): TableColumn {
  if (a === b && sameRows) return a;
  const samples = sameRows
    ? a.samples.map((sample, row) => joinSamples(sample, b.samples[row] ?? differing, differing))
    : summary([...a.samples, ...b.samples], differing);
  const sameCategories = JSON.stringify(a.categories) === JSON.stringify(b.categories);
  return {
    label: a.label,
    dtype: a.dtype === b.dtype ? a.dtype : differing,
    field: joinFields(a.field, b.field, differing),
    samples,
    categories: sameCategories ? a.categories : undefined,
    id: a.id === b.id ? a.id : undefined,
    qualifier: a.qualifier === b.qualifier ? a.qualifier : differing,
    numbers: b.numbers && a.numbers,
    isMask: a.isMask && b.isMask,
    forms: a.forms && b.forms ? unitedForms([a.forms, b.forms]) : (a.forms ?? b.forms),
  };
}

type ColumnField = TableColumn["field"];

function joinFields(a: ColumnField, b: ColumnField, differing: Unknown): ColumnField {
  if (a === b || !a || !b) return a && b;
  if (isUnknown(a) || isUnknown(b) || !sameType(a.type, b.type)) return differing;
  if (JSON.stringify(a.metadata ?? {}) !== JSON.stringify(b.metadata ?? {})) return differing;
  return { ...a, nullable: a.nullable === b.nullable ? a.nullable : differing };
}

export function joinSamples(a: Value, b: Value, differing: Unknown): Value {
  const hasTraits = [a, b].some((sample) => sample.kind === "scalar" && sample.traits);
  if (hasTraits && classOf(a) === classOf(b) && classOf(a) !== "array") {
    return scalar(classOf(a) ?? "", { traits: traitsOf(a, b) });
  }
  if (sampleKey(a) === sampleKey(b)) return a;
  if (sampleKey(withoutValue(a)) === sampleKey(withoutValue(b))) return withoutValue(a);
  if (classOf(a) === "Decimal" && classOf(b) === "Decimal") return scalar("Decimal");
  return isPlainValue(a) && isPlainValue(b) ? differing : unknown(differing.cause, [a, b]);
}

function summary(samples: readonly Value[], differing: Unknown): Value[] {
  const present = samples.filter((sample) => classOf(sample) !== "missing").map(withoutValue);
  const missing = samples.find((sample) => classOf(sample) === "missing");
  let shared = present[0] ?? missing ?? differing;
  for (const sample of present) shared = joinSamples(shared, sample, differing);
  return [shared, missing ?? shared];
}

/** Returns a text that changes whenever a join makes a table less known, so that a loop can tell when it has settled. */
export function fingerprint({ index, columns, rows }: Table): string {
  const parts = [...index, ...columns].map(({ dtype, field, samples, forms }) => {
    let vague = 0;
    for (const { kind } of samples) vague += kind === "unknown" ? 2 : kind === "scalar" ? 1 : 0;
    const sure = field && !isUnknown(field) && typeof field.nullable;
    const mayMiss = !rows.exact && samples.some((sample) => classOf(sample) === "missing");
    return [typeof dtype, sure, vague, mayMiss, forms?.batch.length].join();
  });
  return `${rows.exact} ${rows.ordered} ${rows.least > 0} ${parts.join(" ")}`;
}
