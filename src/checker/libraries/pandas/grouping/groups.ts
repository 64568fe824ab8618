/** The groups that keys divide rows into, and the index that has a row for each. */
import type { Site } from "../../../domain/context.js";
import { giveUp, known, unknownAt } from "../../../domain/modelling.js";
import { classesOf, isMissing, isNaNValue, nan } from "../../../domain/samples.js";
import { exactRows, type Rows, someRows, type TableColumn } from "../../../domain/table.js";
import { isUnknown, type Value } from "../../../domain/values.js";
import { columnName } from "../../../dtypes/casts.js";
import { anyOf } from "../../../dtypes/pandas.js";
import { anyValue, typeOf, unknownColumn } from "../../../relational/conversions.js";
import { rowKeys, rowsByKey, sortedBy, valuesAt } from "../row-keys.js";
import { anySample, nowhere, type Taking, takingAt } from "../taking.js";
import { type Grouping, keyColumns } from "./grouping.js";

export interface Groups {
  /** One row for each group, with its keys. */
  rows: Rows;
  index: TableColumn[];
  /** The rows of the frame in each group, if they are known. */
  members?: readonly (readonly number[])[];
  /** Whether a row is in no group because of a null in its keys or, where the rows are not known, may be. */
  leavesRowsOut: boolean;
}

const mayBeNull = (sample: Value): boolean =>
  isMissing(sample) || isUnknown(sample) || (sample.kind === "scalar" && sample.traits?.someNull === true);

/** Returns one sample for all the values that a key can have. */
function anyKey(site: Site, column: TableColumn, dropsNulls: boolean): Value {
  if (!dropsNulls) return anySample(site, column.samples);
  const type = column.dtype === "category" ? undefined : typeOf(column);
  const some = type ? anyValue(type) : isUnknown(column.dtype) ? undefined : anyOf(column.dtype);
  const present = column.samples.filter((sample) => !isMissing(sample));
  return some && present.some(mayBeNull) ? some : anySample(site, present);
}

/** pandas looks at the objects of a key again, and finds another dtype for any but these. */
function pandasLevel(site: Site, key: TableColumn, samples: Value[], { dropsNulls }: Grouping): TableColumn {
  const { label, dtype, categories, field } = key;
  const classes = [...classesOf(samples)];
  const staysObjects =
    classes.length > 0 && classes.every((name) => /^(?:str|date|Decimal|bytes)$/.test(name ?? ""));
  if (dtype === "object" && !staysObjects && typeOf(key) !== "string") {
    const reason = unknownAt(
      site,
      `hint2schema cannot tell what dtype pandas finds for ${columnName(key)} as a key`,
    );
    return { ...unknownColumn({ library: "pandas" }, { rows: exactRows(samples.length) }, reason), label };
  }
  const declared = field && !isUnknown(field) && dropsNulls ? { ...field, nullable: false } : field;
  const stored = dtype === "object" ? samples.map((sample) => (isMissing(sample) ? nan : sample)) : samples;
  return { label, dtype, categories, field: declared, samples: stored };
}

/** Unless it is told otherwise, pandas makes a group for each category, even one that no row has. */
function requireObserved({ keys, isObserved }: Grouping, count: number | undefined): void {
  const [{ column }, second] = [known(keys[0]), keys[1]];
  const hasAll =
    !second && column.categories?.most === count && count !== undefined && !column.samples.some(isMissing);
  if (!isObserved && !hasAll && keys.some((key) => known(key.column.dtype) === "category")) giveUp();
}

export function groupsOf(site: Site, grouping: Grouping): Groups {
  const { values, dropsNulls, sorts, owner } = grouping;
  const keys = keyColumns(grouping);
  const isLocal = owner.library === "pandas";
  site.env.run.step((values.rows.size * keys.length) >> 2);
  // Nested values, and objects of several classes, may not be hashed or sorted.
  const isOddKey = (key: TableColumn): boolean =>
    isLocal
      ? key.samples.some(({ kind }) => /^(?:list|dict|set)$/.test(kind)) ||
        (key.dtype === "object" && [...classesOf(key.samples)].filter(Boolean).length > 1)
      : typeof known(typeOf(key)) !== "string";
  if (keys.some(isOddKey)) giveUp();
  // To Spark, NaN and null are two keys, and a categorical has a code for its null.
  const hasOddNull = (key: TableColumn): boolean =>
    key.samples.some(key.dtype === "category" ? isMissing : isNaNValue);
  const found = isLocal || !keys.some(hasOddNull) ? rowKeys(keys, values.rows) : undefined;
  const all = found && [...rowsByKey(found).values()];
  const kept = all?.filter(([row = 0]) => !dropsNulls || !valuesAt(keys, row).some(isMissing));
  if (isLocal && keys.length > 0) requireObserved(grouping, kept?.length);
  const leavesRowsOut = kept
    ? kept.length !== all?.length
    : dropsNulls && keys.some(({ samples }) => samples.some(mayBeNull));
  const isSortable = isLocal && keys.every(({ dtype }) => dtype !== "category");
  const inOrder = sorts
    ? kept && sortedBy(kept, ([row = 0]) => valuesAt(keys, row))
    : values.rows.ordered
      ? kept
      : undefined;
  const members = (isSortable ? inOrder : undefined) ?? kept;
  const rows = members
    ? { ...exactRows(members.length), ordered: members.length <= 1 || (isSortable && inOrder !== undefined) }
    : someRows(leavesRowsOut ? 0 : Math.min(1, values.rows.least));
  const index = keys.map((key): TableColumn => {
    const { label, dtype, field, categories } = key;
    const samples = members?.map(([row = 0]) => key.samples[row] ?? nan) ?? [anyKey(site, key, dropsNulls)];
    return isLocal ? pandasLevel(site, key, samples, grouping) : { label, dtype, field, categories, samples };
  });
  return { rows, index, members, leavesRowsOut };
}

/** Gives each row of the frame the value of its group. */
export function spreadOver(rows: Rows, { members, leavesRowsOut }: Groups): Taking {
  if (!members) return { rows, hasGaps: leavesRowsOut };
  const positions = Array<number>(rows.size).fill(nowhere);
  for (const [group, own] of members.entries()) for (const row of own) positions[row] = group;
  return takingAt(positions, rows);
}
