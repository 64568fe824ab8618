/** `merge` and `join` in pandas-on-Spark. */
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import { argumentsOf, giveUp, known, makeFrame, refuse, text } from "../../domain/modelling.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { asString, type Frame, isNone, type Value } from "../../domain/values.js";
import { sparkDefaultIndex } from "../../relational/conversions.js";
import { columnNamed, findColumn, requireDistinct } from "../../relational/labels.js";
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
} from "../pandas/combining/merge-arguments.js";
import type { How, Keyed } from "../pandas/combining/pairing.js";
import { withLevelsAsColumns } from "../pandas/indexes.js";
import { eitherKey, type Join, joinedColumn, joinOf } from "./joining.js";

const library = "pandas-on-spark";

function howOnSpark(site: Site, given: Value | undefined, otherwise: How): How {
  const how = asString(given) === "full" ? "outer" : howOf(given, otherwise);
  if (how === "cross" && !targetSupports(site, "crossMerges")) {
    refuse(site, `pandas-on-Spark has no cross merge on ${site.env.run.target}`);
  }
  return how;
}

const isLevelName = ({ index }: Table, label: Value): boolean =>
  index.some((level) => keyOf(known(level.label)) === keyOf(label));

/** Unlike in pandas, a label does not find a level of the index. */
function keysOf(site: Site, { table, on }: MergeSide): Keyed {
  return { keys: on?.map((label) => columnNamed(site, table, label)) ?? table.index, rows: table.rows };
}

/** A key that both frames have is taken from the one whose rows are all kept. */
function sharedKey(site: Site, how: How, join: Join, left: TableColumn, right: TableColumn): TableColumn {
  if (how === "outer") return eitherKey(site, join, left, right);
  return how === "right" ? joinedColumn(site, right, join.right) : joinedColumn(site, left, join.left);
}

function mergedIndex(site: Site, { left, right, how }: Merge, join: Join): TableColumn[] {
  if (left.on && right.on) return [sparkDefaultIndex(join.rows)];
  if (left.on) return left.table.index.map((level) => joinedColumn(site, level, join.left));
  if (right.on) return right.table.index.map((level) => joinedColumn(site, level, join.right));
  return left.table.index.map((level, at) => sharedKey(site, how, join, level, known(right.table.index[at])));
}

function merged(site: Site, merge: Merge): Table {
  const { left, right, how } = merge;
  const [own, other] = [keysOf(site, left), keysOf(site, right)];
  requireSameCount(site, own.keys, other.keys);
  const join = joinOf(site, own, other, how);
  const isKey = (label: Value): boolean =>
    [left, right].every(({ on }) => on?.some((each) => keyOf(each) === keyOf(label)));
  const labelled = (column: TableColumn, { suffix }: MergeSide, beside: Table): TableColumn =>
    findColumn(beside, column.label)
      ? { ...column, label: suffixed(site, column.label, known(suffix)) }
      : column;
  const columns = [
    ...left.table.columns.map((column) =>
      isKey(column.label)
        ? sharedKey(site, how, join, column, columnNamed(site, right.table, column.label))
        : labelled(joinedColumn(site, column, join.left), left, right.table),
    ),
    ...right.table.columns
      .filter(({ label }) => !isKey(label))
      .map((column) => labelled(joinedColumn(site, column, join.right), right, left.table)),
  ];
  const table = { index: mergedIndex(site, merge, join), columns, rows: join.rows };
  // Spark may know a level of the index by its name, and would then not tell it from a column.
  if (columns.some(({ label }) => isLevelName(table, label))) giveUp();
  return requireDistinct(site, table);
}

/** Models the function. The method passes its frame as the first argument. */
export function merge(call: CallSite): Frame {
  const given = argumentsOf(call, "obj right how on left_on right_on left_index right_index suffixes");
  if (given.obj?.kind !== "frame" || given.obj.form !== "frame") giveUp(given.obj);
  // It takes the label 0 for no label at all.
  if (given.on?.kind === "constant") text(given.on);
  const [left, right] = [mergedTable(call, given.obj, library), mergedTable(call, given.right, library)];
  const table = merged(call, readMerge(call, given, left, right, howOnSpark(call, given.how, "inner")));
  return makeFrame(call, library, "frame", table);
}

/** The columns that `on` names become the index, and then the first columns of the result. */
export function join(frame: Frame, call: CallSite): Frame {
  const given = argumentsOf(call, "right on how lsuffix rsuffix");
  const [own, other] = [mergedTable(call, frame, library), mergedTable(call, given.right, library)];
  const how = howOnSpark(call, given.how, "left");
  const on = keyLabels(call, given.on) ?? [];
  if (
    how === "cross" ||
    frame.form !== "frame" ||
    on.some((label) => isNone(label) || isLevelName(own, label))
  ) {
    giveUp();
  }
  const keys = on.map((label) => columnNamed(call, own, label));
  const table =
    keys.length > 0
      ? { ...own, index: keys, columns: own.columns.filter((each) => !keys.includes(each)) }
      : own;
  const [leftSuffix, rightSuffix] = [given.lsuffix, given.rsuffix].map((each) => (each ? text(each) : ""));
  const asMerge = { how, left: { table, suffix: leftSuffix }, right: { table: other, suffix: rightSuffix } };
  requireSuffix(call, asMerge, sharedLabels(own, other));
  const result = merged(call, asMerge);
  return makeFrame(
    call,
    library,
    "frame",
    keys.length > 0 ? requireDistinct(call, withLevelsAsColumns(call, frame, result)) : result,
  );
}
