/** The methods of pandas-on-Spark that give a row for each group: `sum` and its like, `size`, `agg` and `value_counts`. */
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import {
  argumentsOf,
  flag,
  giveUp,
  integerOf,
  known,
  refuse,
  rowNamed,
  tableOf,
} from "../../domain/modelling.js";
import { classOf, isFloatClass, isMissing, isNaNValue, scalar } from "../../domain/samples.js";
import type { Field, TableColumn } from "../../domain/table.js";
import { constant, type Frame, isUnknown, none, type Value } from "../../domain/values.js";
import { kindOfType } from "../../dtypes/measured.js";
import { anyValue, keptAs, sparkColumn, typeOf } from "../../relational/conversions.js";
import { relationIn } from "../pandas/combining/merge-arguments.js";
import { derive } from "../pandas/derive.js";
import { listedAggregations, namedAggregations, nameOf } from "../pandas/grouping/aggregations.js";
import { reducedValue, type Reduction } from "../pandas/grouping/group-values.js";
import { type Grouping, groupingOf, keyColumns, usualOptions } from "../pandas/grouping/grouping.js";
import { type Groups, groupsOf } from "../pandas/grouping/groups.js";
import { groupedSamples } from "../pandas/grouping/reductions.js";
import { withLevelsAsColumns } from "../pandas/indexes.js";
import { measuredColumn } from "./group-outcomes.js";
import { fromField, sparkSamples } from "./joining.js";

/** The parameters of each reduction. */
export const reductionSignatures: Record<string, string> = {
  ...Object.fromEntries(
    ["sum", "prod", "min", "max", "first", "last"].map((name) => [name, "numeric_only min_count"]),
  ),
  ...Object.fromEntries(["std", "var", "sem"].map((name) => [name, "ddof"])),
  ...Object.fromEntries(["count", "any", "skew"].map((name) => [name, "*"])),
  all: "skipna",
  mean: "numeric_only",
  median: "numeric_only accuracy",
  nunique: "dropna",
  quantile: "q accuracy",
};

const isNumeric = (column: TableColumn): boolean =>
  /^(?:byte|short|integer|long|float|double|decimal|boolean)$/.test(kindOfType(known(typeOf(column))));

/** Where Spark's rules for nulls are those of pandas, the values of a result follow from those of its group. */
function withValues(
  site: Site,
  grouping: Grouping,
  groups: Groups,
  column: TableColumn,
  result: TableColumn,
  reduction: Reduction,
): TableColumn {
  const { type } = known(result.field);
  const { name, minCount = 0 } = reduction;
  const isAlike =
    /^(?:count|nunique|min|max|sum|mean)$/.test(name) &&
    column.dtype !== "category" &&
    !column.samples.some(isNaNValue);
  // Text is joined or cast before it is added up, and a decimal may overflow to a null.
  const isPlain =
    /^(?:count|nunique|min|max)$/.test(name) || (isNumeric(column) && kindOfType(type) !== "decimal");
  if (!isAlike || !isPlain) return result;
  const own = { ...reduction, minCount: name === "sum" ? Math.max(1, minCount) : minCount };
  const samples = groupedSamples(grouping, groups, column).map((group) => {
    const value = reducedValue(
      site,
      own,
      { ...group, rows: { ...group.rows, ordered: false } },
      known(result.dtype),
      anyValue(type),
    );
    return isMissing(value) ? none : keptAs(value, type);
  });
  return { ...result, samples };
}

/** Makes the result. Without `as_index`, the keys that are columns of the frame become its first columns. */
function perGroup(
  site: Site,
  grouping: Grouping,
  { index, rows }: Groups,
  columns: TableColumn[],
  isSeries: boolean,
): Frame {
  const { owner, keys, asIndex, values } = grouping;
  const table = { index, columns, rows, labelNames: values.labelNames };
  if (asIndex) return derive(site, owner, table, "fresh", isSeries ? "series" : "frame");
  const own = index.filter((_, at) => keys[at]?.isOwn);
  // Beside labels of two levels, another key may be kept as well.
  if (own.length < index.length && columns[0]?.label.kind === "tuple") giveUp();
  return derive(site, owner, withLevelsAsColumns(site, owner, { ...table, index: own }), "fresh", "frame");
}

export function reduce(grouping: Grouping, call: CallSite, name: string): Frame {
  const given = argumentsOf(call, known(rowNamed(reductionSignatures, name)));
  if (given.q && !isFloatClass(classOf(given.q))) giveUp();
  integerOf(given.ddof, 1);
  const reduction = {
    name,
    minCount: integerOf(given.min_count, 0),
    countsNulls: !flag(call, given.dropna, true),
  };
  // The others take the same columns whatever `numeric_only` says.
  const picksNumbers = /^(?:min|max|first|last)$/.test(name) && flag(call, given.numeric_only);
  const groups = groupsOf(call, grouping);
  const columns = grouping.values.columns.flatMap((column) => {
    if (column.label.kind === "tuple") giveUp();
    const result =
      picksNumbers && !isNumeric(column)
        ? undefined
        : measuredColumn(call, name, `x.groupby('k').${name}()`, column, groups.rows);
    if (!result) return [];
    const field: Field = { ...known(result.field), ...(reduction.minCount > 0 && { nullable: true }) };
    const { samples } = sparkColumn(call, { ...field, name }, groups.rows);
    return withValues(call, grouping, groups, column, { ...result, field, samples }, reduction);
  });
  if (columns.length === 0 && (grouping.isSeries || name === "std" || name === "sem")) {
    refuse(call, `\`${name}\` applies to none of the columns that are grouped`);
  }
  return columns.length > 0 ? perGroup(call, grouping, groups, columns, grouping.isSeries) : giveUp();
}

/** Models `idxmin` and `idxmax`, which give a label of the index and ignore the options of the grouping. */
export function extremeLabels(grouping: Grouping, call: CallSite): Frame {
  argumentsOf(call, "skipna");
  const plain = { ...grouping, asIndex: true, dropsNulls: false };
  const groups = groupsOf(call, plain);
  const [level, second] = grouping.values.index;
  const type = level && !second && grouping.values.columns.every(isNumeric) ? known(typeOf(level)) : giveUp();
  const result = { ...sparkColumn(call, { name: "", type, nullable: true }, groups.rows), id: undefined };
  const columns = grouping.values.columns.map(({ label }) => ({ ...result, label }));
  return columns.length > 0 && typeof type === "string"
    ? perGroup(call, plain, groups, columns, grouping.isSeries)
    : giveUp();
}

/** Counts the rows of each group, and ignores `as_index`. */
function counted(site: Site, grouping: Grouping, label: Value): Frame {
  const groups = groupsOf(site, grouping);
  const sizes = groupedSamples(grouping, groups, known(keyColumns(grouping)[0]));
  const samples = sizes.map((group) => reducedValue(site, { name: "size" }, group, "int64"));
  return perGroup(
    site,
    { ...grouping, asIndex: true },
    groups,
    [fromField(label, { type: "long", nullable: false }, samples)],
    true,
  );
}

/** It counts the rows whose key is null too. */
export function size(grouping: Grouping, call: CallSite): Frame {
  argumentsOf(call, "*");
  return counted(
    call,
    { ...grouping, dropsNulls: false },
    grouping.isSeries ? known(grouping.values.columns[0]).label : none,
  );
}

export function groupedValueCounts(grouping: Grouping, call: CallSite): Frame {
  const { dropna } = argumentsOf(call, "sort ascending dropna");
  const column = grouping.isSeries ? known(grouping.values.columns[0]) : giveUp();
  // The keys have a `dropna` of their own.
  const dropsNulls = flag(call, dropna, true);
  const hasNulls = keyColumns(grouping).some(({ samples }) =>
    samples.some((each) => isMissing(each) || isUnknown(each)),
  );
  if ((dropsNulls !== grouping.dropsNulls && hasNulls) || keyColumns(grouping).includes(column)) giveUp();
  const label = targetSupports(call, "pandas2Groupings") ? constant("count") : column.label;
  return counted(call, { ...grouping, keys: [...grouping.keys, { column, isOwn: true }], dropsNulls }, label);
}

/** The index is read off the Spark type. Before Spark 4 it has no name, and the counts have that of the series. */
export function valueCounts(series: Frame, call: CallSite): Frame {
  const given = argumentsOf(call, "normalize sort ascending * dropna");
  const table = series.form === "series" ? relationIn(call, series, series.library) : giveUp();
  const own = known(table.columns[0]);
  const [isShare, isNamed] = [flag(call, given.normalize), targetSupports(call, "pandas2Groupings")];
  const key = { column: fromField(isNamed ? own.label : none, own.field, sparkSamples(own)), isOwn: false };
  const grouping = groupingOf(series, table, [key], {
    ...usualOptions,
    dropsNulls: flag(call, given.dropna, true),
  });
  const label = isNamed ? constant(isShare ? "proportion" : "count") : own.label;
  const counts = tableOf(call, counted(call, grouping, label));
  const shares = fromField(
    label,
    { type: "double", nullable: true },
    Array<Value>(counts.rows.size).fill(scalar("float", { bound: 1 })),
  );
  return derive(call, series, isShare ? { ...counts, columns: [shares] } : counts);
}

/** The names that `agg` is given are those of functions of Spark SQL. */
export function aggregatedColumn(
  site: Site,
  grouping: Grouping,
  groups: Groups,
  column: TableColumn,
  name: string,
): TableColumn {
  const result = known(measuredColumn(site, name, `x.groupby('k').agg('${name}')`, column, groups.rows));
  return withValues(site, grouping, groups, column, result, { name });
}

export function aggregate(grouping: Grouping, call: CallSite): Frame {
  if (grouping.isSeries) {
    const help = 'choose a list of columns, as in `[["qty"]]`';
    refuse(call, "pandas-on-Spark has no `agg` for a grouped series", "python-error", help);
  }
  const [func, second] = call.args;
  if (second ?? (func && call.keywords.size > 0)) giveUp();
  const source = tableOf(call, grouping.owner);
  const all = func
    ? listedAggregations(call, grouping, source, func)
    : namedAggregations(call, grouping, source);
  // A named aggregation first makes labels of two levels, and then picks from those.
  const pairs = new Set(all.map((each) => `${keyOf(each.column.label)} ${nameOf(each)}`));
  const isOdd = !func && !grouping.asIndex && grouping.keys.some(({ isOwn }) => !isOwn);
  if (pairs.size < all.length || isOdd) giveUp();
  const groups = groupsOf(call, grouping);
  const columns = all.map((each) => ({
    ...aggregatedColumn(call, grouping, groups, each.column, nameOf(each)),
    label: each.label,
  }));
  const losesKeys = !func && !grouping.asIndex && !targetSupports(call, "pandas2Groupings");
  const clashes =
    !func && groups.index.some((level) => all.some(({ label }) => keyOf(label) === keyOf(level.label)));
  if (clashes) giveUp();
  return perGroup(call, grouping, losesKeys ? { ...groups, index: [] } : groups, columns, false);
}
