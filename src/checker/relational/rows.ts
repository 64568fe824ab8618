/** Keeping some of a table's rows. The columns stay as they are; what changes is what we know of their samples. */
import { classOf, isMissing, sampleKey } from "../domain/samples.js";
import { mapColumns, type Rows, type Table, type TableColumn } from "../domain/table.js";
import type { Value } from "../domain/values.js";
import { orderOf } from "./compute.js";

export function picked(table: Table, positions: readonly number[], rows: Omit<Rows, "size">): Table {
  const pick = (column: TableColumn): TableColumn => ({
    ...column,
    samples: positions.map((row) => column.samples[row] as Value),
  });
  const picks = new Map([...table.index, ...table.columns].map((column) => [column, pick(column)]));
  const result = mapColumns(table, (column) => picks.get(column) ?? column);
  return {
    ...result,
    rows: { ...rows, size: positions.length, exact: rows.exact || positions.length === 0 },
  };
}

const allRows = ({ size }: Rows): number[] => Array.from({ length: size }, (_, row) => row);

/** Some of the rows, and at least so many. */
export function anyRows(table: Table, least = 0): Table {
  const { rows } = table;
  return { ...table, rows: { ...rows, exact: rows.size === 0, least: Math.min(least, rows.least) } };
}

/** `keeps` gives undefined for a row that may or may not be kept. */
export function keepRows(table: Table, keeps: (row: number) => boolean | undefined): Table {
  const { rows } = table;
  const verdicts = allRows(rows).map(keeps);
  const positions = allRows(rows).filter((row) => verdicts[row] !== false);
  const sure = verdicts.filter(Boolean).length;
  const least = rows.exact ? sure : sure === rows.size ? rows.least : 0;
  return picked(table, positions, {
    exact: rows.exact && sure === positions.length,
    least,
    ordered: rows.ordered,
  });
}

export function masked(table: Table, mask: readonly Value[]): Table {
  return keepRows(table, (row) => {
    const sample = mask[row];
    return sample?.kind === "constant" && typeof sample.value === "boolean"
      ? sample.value
      : sample && isMissing(sample)
        ? false
        : undefined;
  });
}

/** As Python slices a list, with a step of one. */
export function sliced(table: Table, start: number, end?: number): Table {
  const { rows } = table;
  if (rows.exact) {
    const [from, to] = [start, end ?? rows.size].map((at) =>
      Math.max(0, Math.min(rows.size, at < 0 ? rows.size + at : at)),
    ) as [number, number];
    const positions = Array.from({ length: Math.max(0, to - from) }, (_, row) => from + row);
    const isKnown = rows.ordered || positions.length === rows.size || positions.length === 0;
    return isKnown
      ? picked(table, positions, { ...rows, least: positions.length })
      : anyRows(table, positions.length);
  }
  return anyRows(
    table,
    start === 0 && end !== undefined && end > 0 ? end : end === undefined && start < 0 ? -start : 0,
  );
}

export function shuffled(table: Table): Table {
  return { ...table, rows: { ...table.rows, ordered: table.rows.size <= 1 && table.rows.exact } };
}

/** The order is known only by one key whose values all differ. */
export function sorted(table: Table, keys: readonly TableColumn[], ascending: boolean | undefined): Table {
  const [key] = keys;
  if (!key || ascending === undefined || !table.rows.exact || key.dtype === "category") {
    return shuffled(table);
  }
  let ties = 0;
  const sample = (row: number): Value => key.samples[row] as Value;
  const positions = allRows(table.rows).sort(
    (a, b) => (orderOf(sample(a), sample(b)) || ++ties) * (ascending ? 1 : -1),
  );
  return ties > 0 ? shuffled(table) : picked(table, positions, { ...table.rows, ordered: true });
}

export function withoutNulls(table: Table, columns: readonly TableColumn[], how: "any" | "all"): Table {
  return keepRows(table, (row) => {
    const classes = columns.map(({ samples }) => classOf(samples[row] as Value));
    const settles =
      how === "any" ? classes.includes("missing") : classes.some((each) => each && each !== "missing");
    return settles ? how === "all" : classes.includes(undefined) ? undefined : how === "any";
  });
}

/** Which of several equal rows stays matters only if they differ in other columns. */
export function withoutDuplicates(table: Table, columns: readonly TableColumn[], keepsFirst: boolean): Table {
  const isKnown = (sample: Value): boolean =>
    sample.kind === "constant" ||
    isMissing(sample) ||
    (sample.kind === "scalar" && sample.value !== undefined && !sample.digits);
  const telling = columns.filter(
    ({ samples }) =>
      samples.every(isKnown) &&
      new Set(samples.filter((sample) => !isMissing(sample)).map(classOf)).size <= 1,
  );
  const keys = allRows(table.rows).map((row) =>
    JSON.stringify(
      telling.map(({ samples }) =>
        isMissing(samples[row] as Value) ? "" : sampleKey(samples[row] as Value),
      ),
    ),
  );
  if (table.rows.exact && new Set(keys).size === keys.length) return { ...table, rows: { ...table.rows } };
  if (!keepsFirst || telling.length < columns.length || !table.rows.exact || !table.rows.ordered) {
    return anyRows(table, 1);
  }
  const seen = new Set<string>();
  return keepRows(table, (row) => seen.size < seen.add(keys[row] ?? "").size);
}
