/** Running a function, or looking up a dict, for each value, row or column of a pandas object. */
import type { CallSite, Site } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import { limits } from "../../domain/limits.js";
import { entries, giveUp, known, tableOf } from "../../domain/modelling.js";
import { nan, sampleKey, traitsOf } from "../../domain/samples.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { type Frame, isUnknown, none, type Value } from "../../domain/values.js";
import { derive, seriesIn } from "../../libraries/pandas/derive.js";
import { aligned } from "../../libraries/pandas/sequence-data.js";
import { invoke } from "../../python/calls.js";
import { isRaise, oneOf, optionsOf } from "./choices.js";
import { columnOfResults, element, nullOf, typicalSample } from "./columns.js";
import { watchColumns } from "./masked.js";
import { isRecord, recordFields, rowOf } from "./records.js";
import { withTraits } from "./traits.js";
import { anyEntry } from "./values.js";

/** A function with its extra arguments in place. */
export type Applied = (...given: Value[]) => Value;

export function withArguments(
  call: CallSite,
  func: Value,
  args: readonly Value[] = [],
  keywords: ReadonlyMap<string, Value> = new Map(),
): Applied {
  return (...given) => invoke(func, { ...call, args: [...given, ...args], keywords });
}

export function lookingUp(site: Site, dict: Value): Applied {
  const byKey = new Map(entries(site, dict).map(([key, value]) => [keyOf(key), value]));
  return (sample = none) =>
    sample.kind === "constant"
      ? (byKey.get(keyOf(sample)) ?? nan)
      : oneOf(site, [...anyEntry(site, dict), nan]);
}

function eachRow<T>({ size }: Rows, make: (row: number) => T): T[] {
  return size > limits.sampleRows ? giveUp() : Array.from({ length: size }, (_, row) => make(row));
}

/** What a function gives for a column's values, as `columnOfResults` takes them. */
export function resultsFor(site: Site, column: TableColumn, rows: Rows, apply: Applied): Value[] {
  if (isUnknown(column.dtype)) {
    return [apply({ ...column.dtype, library: undefined, aliases: [], fromLibrary: true })];
  }
  const { dtype } = column;
  if (rows.exact) {
    const seen = new Map<unknown, Value>();
    return eachRow(rows, (row) => {
      const sample = element(known(column.samples[row]), dtype);
      const result = seen.get(sampleKey(sample)) ?? apply(sample);
      seen.set(sampleKey(sample), result);
      return result;
    });
  }
  const typical = element(typicalSample(site, column), dtype);
  watchColumns(site, "map", [typical]);
  // pandas gives a function NaN for the nulls of a masked number.
  const sample = traitsOf(typical).masked ? withTraits(typical, { masked: false }) : typical;
  if (!traitsOf(sample).someNull) return [apply(sample)];
  const results = [apply(withTraits(sample, { someNull: false })), apply(nullOf(dtype))];
  // A function that raises on a null does so with or without a hint.
  return results.filter((result, at) => at === 0 || !isRaise(result));
}

export function applyToValues(site: Site, frame: Frame, apply: Applied): Frame {
  const table = tableOf(site, frame);
  const columns = table.columns.map((column) => {
    const results = resultsFor(site, column, table.rows, apply);
    // A series for each value makes a frame.
    if (results.flatMap(optionsOf).some((each) => each.kind === "frame" || isRecord(each))) giveUp();
    return columnOfResults(site, results, table.rows, column.label);
  });
  return derive(site, frame, { ...table, columns });
}

/** The columns that records with the same labels make. Undefined if the results are not records. */
export function columnsOfRecords(
  site: Site,
  results: readonly Value[],
  rows: Rows,
): TableColumn[] | undefined {
  if (!results.flatMap(optionsOf).some(isRecord)) return undefined;
  const all = results.map((result) =>
    optionsOf(result).map((each) => (isRecord(each) ? recordFields(site, each) : giveUp())),
  );
  const labels = known(all[0]?.[0]).map(([label]) => label);
  const labelsOf = (fields: readonly (readonly Value[])[]): string =>
    fields.map(([label = none]) => keyOf(label)).join();
  if (new Set(all.flat().map(labelsOf)).size > 1) giveUp();
  return labels.map((label, at) => {
    const values = all.map((options) =>
      oneOf(
        site,
        options.map((fields) => fields[at]?.[1] ?? none),
      ),
    );
    return columnOfResults(site, values, rows, label);
  });
}

/** `apply(axis=1)`: a series of the results, or a frame if each is a series. */
export function applyToRows(site: Site, frame: Frame, apply: Applied): Frame {
  const table = tableOf(site, frame);
  const { rows } = table;
  const results = rows.exact
    ? eachRow(rows, (row) => apply(rowOf(site, table, row)))
    : [apply(rowOf(site, table))];
  const stopped = results.find((each) => each.kind === "frame" || (isUnknown(each) && !each.options));
  if (stopped) giveUp(stopped);
  const columns = columnsOfRecords(site, results, rows);
  return columns
    ? derive(site, frame, { ...table, columns })
    : derive(site, frame, { ...table, columns: [columnOfResults(site, results, rows)] }, "copy", "series");
}

/** `transform`, and `apply(axis=0)` of a function that gives a series. */
export function applyToColumns(site: Site, frame: Frame, apply: Applied): Frame {
  const table = tableOf(site, frame);
  const columns = table.columns.map((column) => {
    const result = apply(frame.form === "series" ? frame : seriesIn(site, frame, column));
    const own = result.kind === "frame" ? tableOf(site, result) : giveUp(result);
    const fits = own.columns.length === 1 && (own.rows === table.rows || aligned(own, table));
    return fits ? { ...known(own.columns[0]), label: column.label } : giveUp();
  });
  return derive(site, frame, { ...table, columns });
}
