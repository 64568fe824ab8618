/** `merge` and `join` in pandas. */
import type { CallSite, Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import {
  type Arguments,
  argumentsOf,
  flag,
  giveUp,
  known,
  makeFrame,
  refuse,
  text,
  unknownAt,
} from "../../../domain/modelling.js";
import { scalar } from "../../../domain/samples.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { asString, constant, type Frame, type Value } from "../../../domain/values.js";
import { defaultIndex, unknownColumn } from "../../../relational/conversions.js";
import { findColumn } from "../../../relational/labels.js";
import { columnOrLevel } from "../indexes.js";
import { isUnique, rowKeys } from "../row-keys.js";
import { nowhere, taken, type Taking } from "../taking.js";
import {
  howOf,
  keyLabels,
  type Merge,
  mergedTable,
  type MergeSide,
  readMerge,
  requireSameCount,
  requireSuffix,
  sharedLabels,
  suffixed,
} from "./merge-arguments.js";
import { filledKey, requireComparable } from "./merge-keys.js";
import { type Keyed, type Pairing, pairRows } from "./pairing.js";

type Side = MergeSide & Keyed;

/** A merge whose rows have been matched. */
interface Matched {
  left: Side;
  right: Side;
  pairing: Pairing;
}

function withKeys(site: Site, side: MergeSide): Side {
  const { table, on } = side;
  const keys = on?.map((label) => columnOrLevel(site, table, label)) ?? table.index;
  return new Set(keys).size < keys.length ? giveUp() : { ...side, keys, rows: table.rows };
}

/** Returns the key that the two sides share at this position, with the values of either. */
function keyAt(site: Site, { left, right, pairing }: Matched, at: number): TableColumn {
  const own = { column: known(left.keys[at]), taking: pairing.left };
  const other = { column: known(right.keys[at]), taking: pairing.right };
  return right.on && !left.on ? filledKey(site, other, own) : filledKey(site, own, other);
}

function mergedIndex(site: Site, { how }: Merge, matched: Matched): TableColumn[] {
  const { left, right, pairing } = matched;
  const unsure = unknownAt(site, "hint2schema cannot tell what index pandas gives this merge");
  const unknownLevel = unknownColumn({ library: "pandas" }, pairing, unsure);
  if (left.on && right.on) return [defaultIndex(pairing.rows)];
  if (left.on ?? right.on) {
    const [{ table }, taking] = left.on ? [left, pairing.left] : [right, pairing.right];
    // Beside a frame of no rows, pandas takes the other one's index, except where it keeps just those rows.
    const isKept = !taking.hasGaps && (table.rows.least > 0 || how === (left.on ? "left" : "right"));
    if (!isKept && left.table.index.length !== right.table.index.length) giveUp();
    return table.index.map((level) =>
      isKept ? taken(site, level, taking) : { ...unknownLevel, label: unsure },
    );
  }
  return left.keys.map(({ label, dtype }, at) => {
    const other = known(right.keys[at]);
    const isNamedAlike = keyOf(known(label)) === keyOf(known(other.label));
    // Several levels are matched by their names.
    if (!isNamedAlike && left.keys.length > 1) giveUp();
    const level = dtype === other.dtype ? keyAt(site, matched, at) : unknownLevel;
    return { ...level, label: isNamedAlike ? label : unsure };
  });
}

/** A key that both sides name alike, or that one has in its index, becomes one column with the values of either. */
function mergedColumns(site: Site, merge: Merge, matched: Matched): TableColumn[] {
  const { left, right, pairing } = matched;
  const isShared = (at: number): boolean => {
    const [a, b] = [left.on?.[at], right.on?.[at]];
    // pandas also fills in a key that has another label than its partner, unless both are texts.
    return !a || !b || keyOf(a) === keyOf(b) || text(a) === text(b);
  };
  const isDropped = (column: TableColumn): boolean =>
    left.on !== undefined &&
    right.on !== undefined &&
    right.keys.includes(column) &&
    isShared(right.keys.indexOf(column));
  const kept = { ...right.table, columns: right.table.columns.filter((column) => !isDropped(column)) };
  requireSuffix(site, merge, sharedLabels(left.table, kept));
  // A shared key that is a level of the index, or that gets a suffix, is put back in ways of its own.
  const [named, own, other] = left.on ? [left, left.table, kept] : [right, kept, left.table];
  const isMoved = (label: Value, at: number): boolean =>
    isShared(at) && (!findColumn(own, label) || !!findColumn(other, label));
  if (named.on?.some(isMoved)) giveUp();
  const placed = (side: Side, table: Table, beside: Table, taking: Taking): TableColumn[] =>
    table.columns.map((column) => {
      const at = side === named && side.on ? side.keys.indexOf(column) : -1;
      const label = findColumn(beside, column.label)
        ? suffixed(site, column.label, side.suffix)
        : column.label;
      return { ...(at >= 0 && isShared(at) ? keyAt(site, matched, at) : taken(site, column, taking)), label };
    });
  return [...placed(left, left.table, kept, pairing.left), ...placed(right, kept, left.table, pairing.right)];
}

function indicatorColumn(label: Value, { left, right, rows }: Pairing): TableColumn {
  const origin = (row: number, at: number): Value =>
    constant(row === nowhere ? "right_only" : right.positions?.[at] === nowhere ? "left_only" : "both");
  const samples = left.positions?.map(origin) ?? Array<Value>(rows.size).fill(scalar("str"));
  return { label, dtype: "category", categories: { dtype: "object", most: 3 }, samples };
}

/** `validate` says on which sides no key may occur twice. */
function validate(site: Site, { left, right }: Matched, rule: string): void {
  const [, ...sides] = /^(1|m):(1|m)$/.exec(rule) ?? /^(one|many)_to_(one|many)$/.exec(rule) ?? giveUp();
  for (const [at, { keys, rows }] of [left, right].entries()) {
    if (sides[at]?.startsWith("m") || isUnique(rowKeys(keys, rows) ?? [])) continue;
    refuse(
      site,
      `\`validate\` is "${rule}", and a key occurs twice in the ${at === 0 ? "left" : "right"} frame`,
    );
  }
}

function merged(site: Site, merge: Merge, given: Arguments): Frame {
  const [left, right] = [withKeys(site, merge.left), withKeys(site, merge.right)];
  const byIndexes = !left.on && !right.on;
  if (byIndexes && left.keys.length !== right.keys.length) giveUp();
  requireSameCount(site, left.keys, right.keys);
  for (const [at, key] of left.keys.entries()) {
    requireComparable(
      site,
      key,
      known(right.keys[at]),
      !byIndexes && left.rows.least > 0 && right.rows.least > 0,
    );
  }
  // An index that has a label twice is matched in an order of its own.
  const isOdd = ({ on, keys, rows }: Side): boolean => !on && !isUnique(rowKeys(keys, rows) ?? []);
  const first = isOdd(left) || isOdd(right) ? { ...left, rows: { ...left.rows, ordered: false } } : left;
  const pairing = pairRows(
    site,
    first,
    right,
    merge.how,
    flag(site, given.sort) ? "pandas, sorted" : "pandas",
  );
  const matched = { left, right, pairing };
  if (given.validate) validate(site, matched, merge.how === "cross" ? giveUp() : text(given.validate));
  const columns = mergedColumns(site, merge, matched);
  if (flag(site, given.indicator)) {
    const label = constant(asString(given.indicator) ?? "_merge");
    if (findColumn(left.table, label) ?? findColumn(right.table, label)) giveUp();
    columns.push(indicatorColumn(label, pairing));
  }
  if (!isUnique(columns.map(({ label }) => known(keyOf(label))))) giveUp();
  const labelNames = left.table.labelNames ?? right.table.labelNames;
  return makeFrame(site, "pandas", "frame", {
    index: mergedIndex(site, merge, matched),
    columns,
    rows: pairing.rows,
    labelNames,
  });
}

/** Models the function. The method passes its frame as the first argument. */
export function merge(call: CallSite): Frame {
  const given = argumentsOf(
    call,
    "left right how on left_on right_on left_index right_index sort suffixes * indicator validate",
  );
  const [left, right] = [mergedTable(call, given.left, "pandas"), mergedTable(call, given.right, "pandas")];
  return merged(call, readMerge(call, given, left, right, howOf(given.how, "inner")), given);
}

export function join(frame: Frame, call: CallSite): Frame {
  const given = argumentsOf(call, "other on how lsuffix rsuffix sort validate");
  const how = howOf(given.how, "left");
  const on = keyLabels(call, given.on);
  if (how === "cross" && on) giveUp();
  const side = (value: Value | undefined, suffix: Value | undefined, keys?: Value[]): MergeSide => ({
    table: mergedTable(call, value, "pandas"),
    on: how === "cross" ? [] : keys,
    suffix: suffix ? text(suffix) : "",
  });
  return merged(
    call,
    { how, left: side(frame, given.lsuffix, on), right: side(given.other, given.rsuffix) },
    given,
  );
}
