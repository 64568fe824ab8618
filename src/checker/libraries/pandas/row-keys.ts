/** The keys by which written rows are matched, grouped and sorted. */
import { keyOf } from "../../domain/keys.js";
import { isMissing } from "../../domain/samples.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { asInteger, type Value } from "../../domain/values.js";
import { orderOf } from "../../relational/compute.js";
import { operandAt } from "../../relational/operands.js";

/** Returns a text that is the same for equal values, and empty for a null. It is undefined if the value is not known. */
export function valueKey(sample: Value): string | undefined {
  if (isMissing(sample)) return "";
  // A larger integer may equal a float that stands for its neighbour.
  if (sample.kind === "constant") {
    return Math.abs(Number(asInteger(sample) ?? 0)) < 2 ** 53 ? keyOf(sample) : undefined;
  }
  if (sample.kind !== "scalar" || sample.value === undefined || sample.zone) return undefined;
  const [before = 99, after = 0] = sample.digits ?? [];
  if (sample.of === "Decimal") return before + after <= 15 ? String(sample.value) : undefined;
  return /^(?:date|datetime|timedelta)$/.test(sample.of) ? `${sample.of} ${sample.value}` : undefined;
}

export const positionsIn = ({ size }: Rows): number[] => Array.from({ length: size }, (_, row) => row);

/** Returns a key for each row, or undefined unless source shows all the rows and their values in these columns. */
export function rowKeys(columns: readonly TableColumn[], rows: Rows): string[] | undefined {
  const parts = columns.map(({ samples }) => samples.map(valueKey));
  if (!rows.exact || parts.some((keys) => keys.includes(undefined))) return undefined;
  return positionsIn(rows).map((row) => parts.map((keys) => keys[row]).join("\n"));
}

/** Lists the rows that have each key, in the order in which the keys first occur. */
export function rowsByKey(keys: readonly string[]): Map<string, number[]> {
  const found = new Map<string, number[]>();
  for (const [row, key] of keys.entries()) if (!found.get(key)?.push(row)) found.set(key, [row]);
  return found;
}

export const isUnique = (keys: readonly string[]): boolean => new Set(keys).size === keys.length;

export const valuesAt = (columns: readonly TableColumn[], row: number): Value[] =>
  columns.map((column) => operandAt(column, row));

/** Sorts items by their keys, with nulls last. Returns undefined if we cannot tell how two of them compare. */
export function sortedBy<T>(items: readonly T[], keysOf: (item: T) => readonly Value[]): T[] | undefined {
  const signs = new Set<number | undefined>();
  const compare = (left: readonly Value[], right: readonly Value[]): number => {
    for (const [at, a] of left.entries()) {
      const b = right[at] ?? a;
      const sign = isMissing(a) || isMissing(b) ? Number(isMissing(a)) - Number(isMissing(b)) : orderOf(a, b);
      signs.add(sign);
      if (sign) return sign;
    }
    return 0;
  };
  const sorted = items.map((item) => ({ item, keys: keysOf(item) })).sort((a, b) => compare(a.keys, b.keys));
  return signs.has(undefined) ? undefined : sorted.map(({ item }) => item);
}
