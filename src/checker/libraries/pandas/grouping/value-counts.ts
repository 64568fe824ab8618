/** `value_counts` in pandas, which counts the rows of each group that the values themselves make. */
import type { CallSite, Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import { type Arguments, argumentsOf, flag, giveUp, known, oneOrMany } from "../../../domain/modelling.js";
import { isMissing, scalar } from "../../../domain/samples.js";
import type { TableColumn } from "../../../domain/table.js";
import { constant, type Frame, isUnknown, type Value } from "../../../domain/values.js";
import { isMasked } from "../../../dtypes/pandas.js";
import { plainLabel } from "../../../relational/labels.js";
import { shuffled, sorted } from "../../../relational/rows.js";
import { relationIn } from "../combining/merge-arguments.js";
import { columnLabels, derive } from "../derive.js";
import { columnOrLevel } from "../indexes.js";
import { type Grouping, groupingOf } from "./grouping.js";
import { groupsOf } from "./groups.js";
import { perGroup, reducedColumn } from "./reductions.js";

/** `counted` are the columns whose values are counted, within the groups of any keys. */
function counts(site: Site, within: Grouping, counted: readonly TableColumn[], given: Arguments): Frame {
  const { owner, keys } = within;
  const dropsNulls = flag(site, given.dropna, true);
  const mayHaveNulls = ({ samples }: TableColumn): boolean =>
    samples.some((each) => isMissing(each) || isUnknown(each));
  // The keys have a `dropna` of their own.
  if (dropsNulls !== within.dropsNulls && keys.some(({ column }) => mayHaveNulls(column))) giveUp();
  if (keys.some(({ column }) => counted.includes(column)) || counted.length === 0) giveUp();
  const all = [...keys, ...counted.map((column) => ({ column, isOwn: true }))];
  const grouping = { ...within, keys: all, dropsNulls, isObserved: false };
  const groups = groupsOf(site, grouping);
  const first = known(counted[0]);
  // Only a series by itself has masked counts.
  const isAlone = owner.form === "series" && keys.length === 0;
  const isWrapped = isAlone && isMasked(known(first.dtype));
  // A grouping that keeps nulls may count each of its groups as such a series.
  if (!isAlone && !(dropsNulls && within.dropsNulls) && isMasked(known(first.dtype))) giveUp();
  const size = reducedColumn(site, grouping, groups, { ...first, dtype: "int64" }, { name: "size" });
  const share = scalar("float", { bound: 1, isPositive: true });
  const column = flag(site, given.normalize)
    ? {
        label: constant("proportion"),
        dtype: isWrapped ? "Float64" : "float64",
        samples: size.samples.map((): Value => share),
      }
    : { ...size, label: constant("count"), dtype: isWrapped ? "Int64" : "int64" };
  if (keys.length > 0) {
    return perGroup(
      site,
      grouping,
      { ...groups, rows: { ...groups.rows, ordered: false } },
      [column],
      "series",
    );
  }
  const table = { index: groups.index, columns: [column], rows: groups.rows };
  const result = flag(site, given.sort, true)
    ? sorted(table, [column], flag(site, given.ascending))
    : shuffled(table);
  return derive(site, owner, result, "fresh", "series");
}

/** Models the method of a grouping. */
export function groupedValueCounts(grouping: Grouping, call: CallSite): Frame {
  const { isSeries, values } = grouping;
  const given = argumentsOf(
    call,
    isSeries ? "normalize sort ascending * dropna" : "subset normalize sort ascending dropna",
  );
  const isKey = (label: Value): boolean =>
    grouping.keys.some(({ column }) => keyOf(column.label) === keyOf(label));
  const labels = given.subset && oneOrMany(call, given.subset);
  // With keys, pandas takes the subset in the order of the frame's columns, and has errors of its own for it.
  if (labels && grouping.keys.length > 0) giveUp();
  if (values.columns.some(({ label }) => isKey(label))) giveUp();
  const byLabel = !isSeries && grouping.keys.length === 0;
  const counted = byLabel
    ? (labels ?? columnLabels(values.columns)).map((label) => columnOrLevel(call, values, plainLabel(label)))
    : values.columns;
  return counts(call, grouping, counted, given);
}

export function valueCounts(frame: Frame, call: CallSite): Frame {
  return groupedValueCounts(groupingOf(frame, relationIn(call, frame, "pandas"), []), call);
}
