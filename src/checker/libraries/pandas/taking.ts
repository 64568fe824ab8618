/** Moves a column to the rows of another frame, as a merge or an alignment does. A row that has no source gets a null. */
import type { Site } from "../../domain/context.js";
import { known, unknownAt } from "../../domain/modelling.js";
import {
  boundOf,
  classOf,
  isMissing,
  isPlainValue,
  nan,
  objectsIn,
  sampleKey,
  someFloat,
  withoutValue,
} from "../../domain/samples.js";
import type { Rows, Table, TableColumn } from "../../domain/table.js";
import { unknown } from "../../domain/unknown.js";
import { isUnknown, none, type Value } from "../../domain/values.js";
import { columnName, stored } from "../../dtypes/casts.js";
import { holdsNulls } from "../../dtypes/pandas.js";
import { inDryRun, typicalSample } from "./batch-columns.js";
import { isUnique, rowKeys } from "./row-keys.js";
import { withTraits } from "./traits.js";

/** The position of a row that has no source. */
export const nowhere = -1;

/** Where the rows of a result come from. */
export interface Taking {
  rows: Rows;
  /** The source of each row, if the rows are known. */
  positions?: readonly number[];
  /** Whether a row has no source or, where the rows are not known, may have none. */
  hasGaps: boolean;
}

export function takingAt(positions: readonly number[], rows: Rows): Taking {
  return { rows, positions, hasGaps: positions.includes(nowhere) };
}

/** Returns one sample that stands for any of these. */
export function anySample(site: Site, samples: readonly Value[]): Value {
  const [first] = samples;
  if (first && samples.every(isMissing)) return first;
  if (first && inDryRun(site) && !samples.some(isUnknown)) {
    return typicalSample(site, { label: none, dtype: "object", samples: samples.map(withoutValue) });
  }
  const shapes = new Set(samples.map((sample) => sampleKey(withoutValue(sample))));
  if (!first || shapes.size > 1 || !samples.every(isPlainValue)) {
    const objects = objectsIn(samples).filter((sample) => !isUnknown(sample));
    return unknown(unknownAt(site, "it depends on which rows are brought together here").cause, objects);
  }
  const bound = samples.reduce((most, sample) => Math.max(most, boundOf(sample)), 0);
  return classOf(first) === "float" ? someFloat(bound) : withoutValue(first);
}

export function samplesTaken(site: Site, samples: readonly Value[], taking: Taking, gap: Value): Value[] {
  const { rows, positions, hasGaps } = taking;
  site.env.run.step(rows.size >> 3);
  if (positions) return positions.map((row) => samples[row] ?? gap);
  return Array<Value>(rows.size).fill(anySample(site, hasGaps ? [...samples, gap] : samples));
}

/** Returns the dtype that a column of pandas needs to hold a null. */
export function nullableDtype(dtype: string): string {
  return holdsNulls(dtype) ? dtype : dtype === "bool" ? "object" : "float64";
}

/** Takes a column of pandas, where a null turns integers into floats, and booleans into objects. */
export function taken(site: Site, column: TableColumn, taking: Taking): TableColumn {
  const { label, dtype, field, categories } = column;
  const samples = samplesTaken(site, column.samples, taking, nan);
  if (!taking.hasGaps) return { label, dtype, field, categories, samples };
  const unsure = unknownAt(site, `it depends on whether each row finds a value in ${columnName(column)}`);
  const wider = isUnknown(dtype) ? dtype : nullableDtype(dtype);
  if (isUnknown(wider) || (wider !== dtype && !taking.positions)) {
    return { label, dtype: isUnknown(wider) ? wider : unsure, samples: samples.map(() => unsure) };
  }
  const nullable = taking.positions ? true : unsure;
  const declared = field && !isUnknown(field) ? { ...field, nullable: field.nullable || nullable } : field;
  const widened = (sample: Value): Value =>
    stored(sample.kind === "scalar" && sample.traits ? withTraits(sample, { widens: false }) : sample, wider);
  return {
    label,
    dtype: wider,
    field: wider === dtype ? declared : undefined,
    categories,
    samples: samples.map(widened),
  };
}

/** Finds the row of `from` that has each label of `to`. Returns undefined unless those of `from` are known and distinct. */
export function alignment(to: Pick<Table, "index" | "rows">, from: Table): Taking | undefined {
  const [wanted, own] = [rowKeys(to.index, to.rows), rowKeys(from.index, from.rows)];
  const dtypes = ({ index }: Pick<Table, "index">): string => index.map(({ dtype }) => known(dtype)).join();
  const hasNulls = [...to.index, ...from.index].some(({ samples }) => samples.some(isMissing));
  if (!wanted || !own || !isUnique(own) || hasNulls || dtypes(to) !== dtypes(from)) return undefined;
  const positions = new Map(own.map((key, row) => [key, row]));
  return takingAt(
    wanted.map((key) => positions.get(key) ?? nowhere),
    to.rows,
  );
}
