/** The arguments of `concat`, as far as pandas and pandas-on-Spark read them alike. */
import type { Site } from "../../../domain/context.js";
import { keyOf, order } from "../../../domain/keys.js";
import { type Arguments, flag, giveUp, items, known, refuse, text } from "../../../domain/modelling.js";
import type { Table } from "../../../domain/table.js";
import { type Frame, isListOrTuple, isNone, type Library, type Value } from "../../../domain/values.js";
import { findColumn, plainLabel } from "../../../relational/labels.js";
import { inDryRun } from "../batch-columns.js";
import { columnLabels } from "../derive.js";
import { isColumnAxis } from "../method-row.js";
import { relationIn } from "./merge-arguments.js";

export interface Concatenation {
  first: Frame;
  tables: Table[];
  /** Whether each of the objects is a series. */
  areSeries: boolean[];
  isSideBySide: boolean;
  isInner: boolean;
  ignoresIndex: boolean;
  sorts: boolean;
}

export function readConcat(site: Site, given: Arguments, library: Library): Concatenation {
  const { objs } = given;
  if (!objs || /^(?:frame|dict|set|constant)$/.test(objs.kind)) giveUp();
  // A dry run has to see that the call is given a batch, which a generator would hide.
  if (inDryRun(site) && !isListOrTuple(objs)) giveUp();
  const objects = items(site, objs).filter((each) => !isNone(each));
  if (objects.length === 0) refuse(site, "`concat` is given nothing to concatenate");
  const join = given.join ? text(given.join) : "outer";
  if (join !== "inner" && join !== "outer") refuse(site, '`concat` can only join as "inner" or as "outer"');
  return {
    tables: objects.map((each) => relationIn(site, each, library)),
    first: objects[0] as Frame,
    areSeries: objects.map((each) => each.kind === "frame" && each.form === "series"),
    isSideBySide: isColumnAxis(given.axis),
    isInner: join === "inner",
    ignoresIndex: flag(site, given.ignore_index),
    sorts: flag(site, given.sort),
  };
}

export function haveSameLabels(tables: readonly Table[]): boolean {
  return new Set(tables.map(({ columns }) => columns.map(({ label }) => keyOf(label)).join())).size === 1;
}

/** Lists the labels that any of the frames has, or that all have, in the order in which they first occur. */
export function combinedLabels({ tables, isInner }: Concatenation): Value[] {
  const all = tables.flatMap(({ columns }) => columnLabels(columns).map(plainLabel));
  const distinct = [...new Map(all.map((label) => [keyOf(label), label])).values()];
  return isInner ? distinct.filter((label) => tables.every((table) => findColumn(table, label))) : distinct;
}

export const sortedLabels = (labels: readonly Value[]): Value[] =>
  labels.toSorted((a, b) => known(order(a, b)));
