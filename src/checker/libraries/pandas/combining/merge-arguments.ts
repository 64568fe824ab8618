/** The arguments of `merge` and `join`, as far as pandas and pandas-on-Spark read them alike. */
import { type CallSite, type Site, targetSupports } from "../../../domain/context.js";
import {
  type Arguments,
  flag,
  giveUp,
  items,
  oneOrMany,
  refuse,
  tableOf,
  text,
} from "../../../domain/modelling.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { constant, isListOrTuple, isNone, type Library, type Value } from "../../../domain/values.js";
import { findColumn, plainLabel, sparkName } from "../../../relational/labels.js";
import { asFrameTable } from "../indexes.js";
import type { How } from "./pairing.js";

export interface MergeSide {
  table: Table;
  /** The labels of its keys. It has none if it is matched by its index. */
  on?: readonly Value[];
  /** What is added to a label that both sides have. */
  suffix?: string;
}

export interface Merge {
  left: MergeSide;
  right: MergeSide;
  how: How;
}

/** Returns the table of a frame or series that is combined, grouped or reshaped. The oldest target is not modelled. */
export function relationIn(site: Site, value: Value | undefined, library: Library): Table {
  if (value?.kind !== "frame" || value.library !== library || !/^(?:frame|series)$/.test(value.form)) {
    return giveUp(value);
  }
  const table = tableOf(site, value);
  return table.assumed || !targetSupports(site, "pandas2") ? giveUp() : table;
}

/** A series takes part as a frame of one column. */
export function mergedTable(site: Site, value: Value | undefined, library: Library): Table {
  const table = relationIn(site, value, library);
  if (library === "pandas" && table.columns.some(({ label }) => isNone(label))) {
    refuse(site, "pandas cannot merge a series that has no name", "python-error", "name it with `rename`");
  }
  return asFrameTable(table, undefined);
}

export function howOf(given: Value | undefined, otherwise: How): How {
  const how = given ? text(given) : otherwise;
  return /^(?:inner|left|right|outer|cross)$/.test(how) ? (how as How) : giveUp();
}

export function sharedLabels(left: Table, right: Table): Value[] {
  return left.columns.map(({ label }) => label).filter((label) => findColumn(right, label));
}

export function keyLabels(site: Site, given: Value | undefined): Value[] | undefined {
  const labels = given && (given.kind === "frame" ? giveUp() : oneOrMany(site, given).map(plainLabel));
  return labels?.length === 0 ? giveUp() : labels;
}

/** Returns the labels of the keys on each side, where undefined stands for the index. */
function keysOf(call: CallSite, given: Arguments, left: Table, right: Table, how: How): MergeSide["on"][] {
  const [on, leftOn, rightOn] = [given.on, given.left_on, given.right_on].map((each) =>
    keyLabels(call, each),
  );
  const [byLeftIndex, byRightIndex] = [flag(call, given.left_index), flag(call, given.right_index)];
  const [hasLeft, hasRight] = [byLeftIndex || leftOn !== undefined, byRightIndex || rightOn !== undefined];
  if (how === "cross") {
    return on || hasLeft || hasRight ? refuse(call, "a cross merge takes no keys") : [[], []];
  }
  if (on && (leftOn ?? rightOn)) refuse(call, "`merge` takes either `on`, or `left_on` and `right_on`");
  // pandas refuses these, and pandas-on-Spark ignores a part of them.
  if ((on && (hasLeft || hasRight)) || (leftOn && byLeftIndex) || (rightOn && byRightIndex)) giveUp();
  if (hasLeft !== hasRight) {
    refuse(call, `\`merge\` is given keys only for the ${hasLeft ? "left" : "right"} frame`);
  }
  if (hasLeft) return [leftOn, rightOn];
  const shared = on ?? sharedLabels(left, right);
  if (shared.length > 0) return [shared, shared];
  return refuse(
    call,
    "the frames have no column in common to merge on",
    "python-error",
    "pass `left_on` and `right_on`",
  );
}

export function readMerge(call: CallSite, given: Arguments, left: Table, right: Table, how: How): Merge {
  const [leftOn, rightOn] = keysOf(call, given, left, right, how);
  const { suffixes } = given;
  const pair = !suffixes
    ? ["_x", "_y"]
    : isListOrTuple(suffixes)
      ? items(call, suffixes).map((each) => (isNone(each) ? undefined : text(each)))
      : giveUp(suffixes);
  if (pair.length !== 2) giveUp();
  return {
    how,
    left: { table: left, on: leftOn, suffix: pair[0] },
    right: { table: right, on: rightOn, suffix: pair[1] },
  };
}

export function requireSameCount(
  site: Site,
  left: readonly TableColumn[],
  right: readonly TableColumn[],
): void {
  if (left.length !== right.length) {
    refuse(site, `the left frame is matched by ${left.length} keys, and the right one by ${right.length}`);
  }
}

export function requireSuffix(site: Site, { left, right }: Merge, shared: readonly Value[]): void {
  const [first] = shared;
  if (!first || left.suffix || right.suffix) return;
  const message = `both frames have a column ${JSON.stringify(sparkName(site, first))}, and there is no suffix to tell them apart`;
  refuse(site, message, "python-error", "give a suffix, or drop the column from one of them");
}

export function suffixed(site: Site, label: Value, suffix: string | undefined): Value {
  return suffix === undefined ? label : constant(sparkName(site, label) + suffix);
}
