/** The keys of a merge in pandas: which dtypes it compares, and the one column that it makes of two. */
import type { Site } from "../../../domain/context.js";
import { giveUp, known, partOrUnknown, refuse } from "../../../domain/modelling.js";
import { classesOf, isMissing } from "../../../domain/samples.js";
import type { TableColumn } from "../../../domain/table.js";
import { isUnknown, type Value } from "../../../domain/values.js";
import { columnName, stored } from "../../../dtypes/casts.js";
import { isFloat, isInteger, isTime } from "../../../dtypes/pandas.js";
import { unknownColumn } from "../../../relational/conversions.js";
import { anySample, nowhere, taken, type Taking } from "../taking.js";
import { commonDtype } from "./stacking.js";

const isNumber = (dtype: string): boolean => isInteger(dtype) || isFloat(dtype);

/** Gives up on keys that pandas casts to objects. `isChecked` is false where it may not look at the dtypes. */
export function requireComparable(
  site: Site,
  left: TableColumn,
  right: TableColumn,
  isChecked: boolean,
): void {
  const [a, b] = [known(left.dtype), known(right.dtype)];
  if (a === "category" || b === "category" || a.includes(", ") || b.includes(", ")) giveUp();
  // pandas may fail to sort objects of different classes.
  const classes = [...classesOf([...left.samples, ...right.samples])].filter(Boolean);
  if (a === "object" && b === "object" && classes.length > 1) giveUp();
  if (a === b || (isNumber(a) && isNumber(b))) return;
  const isText = ({ dtype, samples }: TableColumn): boolean =>
    dtype === "object" && !samples.some(isMissing) && [...classesOf(samples)].join() === "str";
  const clashes = (own: string, other: TableColumn): boolean =>
    isTime(own) ? isText(other) || isNumber(known(other.dtype)) : /^(?:int|float)/.test(own) && isText(other);
  if (!isChecked || !(clashes(a, right) || clashes(b, left))) giveUp();
  refuse(
    site,
    `pandas cannot merge ${a} with ${b} in ${columnName(left)}`,
    "python-error",
    "cast one with `astype`",
  );
}

interface Key {
  column: TableColumn;
  taking: Taking;
}

/** Takes the values of one key, and those of the other in the rows that it has no part in. */
export function filledKey(site: Site, own: Key, other: Key): TableColumn {
  const { label } = own.column;
  const { rows, positions, hasGaps } = own.taking;
  if (!hasGaps) return taken(site, own.column, own.taking);
  const dtypes = [own, other].map(({ column }) => known(column.dtype));
  const why = `the dtype of ${columnName({ label })} depends on which rows find a match`;
  const dtype = partOrUnknown(site, why, () => {
    if (positions?.every((row) => row === nowhere)) return known(dtypes[1]);
    return positions || dtypes[0] === dtypes[1] ? commonDtype(site, dtypes, "series") : giveUp();
  });
  if (isUnknown(dtype)) return { ...unknownColumn({ library: "pandas" }, { rows }, dtype), label };
  const valueAt = (row: number, at: number): Value =>
    own.column.samples[row] ?? other.column.samples[other.taking.positions?.[at] ?? nowhere] ?? giveUp();
  const samples = positions?.map(valueAt) ?? [
    anySample(site, [...own.column.samples, ...other.column.samples]),
  ];
  return { label, dtype, samples: samples.map((sample) => stored(sample, dtype)) };
}
