/** The methods of pandas that give a row for each group: `sum` and its like, `size` and `agg`. */
import type { CallSite, Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import {
  argumentsOf,
  flag,
  giveUp,
  integerOf,
  known,
  rowNamed,
  unknownAt,
} from "../../../domain/modelling.js";
import { classOf, isFloatClass, isMissing, nan } from "../../../domain/samples.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { constant, type Frame, isUnknown, none, type Value } from "../../../domain/values.js";
import { isMasked, isTime } from "../../../dtypes/pandas.js";
import { unknownColumn } from "../../../relational/conversions.js";
import { plainLabel } from "../../../relational/labels.js";
import { derive } from "../derive.js";
import { withLevelsAsColumns } from "../indexes.js";
import { anySample } from "../taking.js";
import {
  type Aggregation,
  listedAggregations,
  namedAggregations,
  reductionOrFunction,
} from "./aggregations.js";
import { type Group, reducedValue, type Reduction } from "./group-values.js";
import { type Grouping, keyColumns } from "./grouping.js";
import { type Groups, groupsOf } from "./groups.js";
import { appliedColumn, isNumeric } from "./outcomes.js";
import { calledOnGroups } from "./own-functions.js";

/** The parameters of each reduction. */
export const reductionSignatures: Record<string, string> = {
  ...Object.fromEntries(
    ["sum", "prod", "min", "max", "first", "last"].map((name) => [name, "numeric_only min_count"]),
  ),
  ...Object.fromEntries(["mean", "median"].map((name) => [name, "numeric_only"])),
  ...Object.fromEntries(["std", "var", "sem"].map((name) => [name, "ddof * numeric_only"])),
  ...Object.fromEntries(["skew", "idxmin", "idxmax"].map((name) => [name, "* numeric_only"])),
  ...Object.fromEntries(["count", "size"].map((name) => [name, "*"])),
  ...Object.fromEntries(["any", "all"].map((name) => [name, "skipna"])),
  nunique: "dropna",
  quantile: "q * numeric_only",
};

/** Lists the samples of a column in each group. */
export function groupedSamples({ values }: Grouping, { members }: Groups, { samples }: TableColumn): Group[] {
  const rows = { exact: members !== undefined, ordered: values.rows.ordered };
  return (
    members?.map((own) => ({ samples: own.map((row) => samples[row] ?? nan), rows })) ?? [{ samples, rows }]
  );
}

/** `idxmin` and `idxmax` give a label of the index, unless a group has only nulls. */
function extremeLabels(site: Site, grouping: Grouping, groups: Groups, column: TableColumn): TableColumn {
  const [level, second] = grouping.values.index;
  const { rows } = groups;
  const isValue = (sample: Value): boolean => !isMissing(sample) && !isUnknown(sample);
  const hasValue = ({ samples }: Group): boolean =>
    rows.exact ? samples.some(isValue) : samples.every(isValue);
  const isSolid =
    (isNumeric(column) || isTime(known(column.dtype))) &&
    groupedSamples(grouping, groups, column).every(hasValue);
  if (level && !second && isSolid && rows.least > 0 && /^(?:int64|object)$/.test(known(level.dtype))) {
    return {
      label: column.label,
      dtype: level.dtype,
      samples: Array<Value>(rows.size).fill(anySample(site, level.samples)),
    };
  }
  const reason = unknownAt(site, "its dtype depends on whether a group has only nulls");
  return { ...unknownColumn({ library: "pandas" }, { rows }, reason), label: column.label };
}

export function reducedColumn(
  site: Site,
  grouping: Grouping,
  groups: Groups,
  column: TableColumn,
  reduction: Reduction,
): TableColumn {
  const { name } = reduction;
  const { rows, members } = groups;
  const compute = (dtype: string, some?: Value): Value[] =>
    groupedSamples(grouping, groups, column).map((group) =>
      reducedValue(site, reduction, group, dtype, some),
    );
  if (!rowNamed(reductionSignatures, name)) giveUp();
  if (name.startsWith("idx")) return extremeLabels(site, grouping, groups, column);
  if (name !== "size") {
    return appliedColumn(
      site,
      { name, signature: `x.groupby('k').${name}()`, column, rows, members },
      compute,
    );
  }
  // The size of a masked series is masked too.
  const isMaskedNumber = /^(?:U?Int|Float|boolean)/.test(known(column.dtype));
  return { label: column.label, dtype: isMaskedNumber ? "Int64" : "int64", samples: compute("int64") };
}

/** Makes the result. Without `as_index`, the keys become its first columns, except where it has their labels already. */
export function perGroup(
  site: Site,
  grouping: Grouping,
  { index, rows }: Groups,
  columns: TableColumn[],
  form: Frame["form"],
): Frame {
  const { owner, keys, asIndex, values } = grouping;
  const table: Table = { index, columns, rows, labelNames: values.labelNames };
  if (asIndex) return derive(site, owner, table, "fresh", form);
  // pandas is changing what it does with any other key.
  if (keys.some(({ isOwn }) => !isOwn)) giveUp();
  const labels = new Set(columns.map(({ label }) => keyOf(label)));
  const moved = index.filter(({ label }) => !labels.has(keyOf(label)));
  return derive(site, owner, withLevelsAsColumns(site, owner, { ...table, index: moved }), "fresh", "frame");
}

function size(site: Site, grouping: Grouping): Frame {
  const { isSeries, asIndex, values } = grouping;
  const groups = groupsOf(site, grouping);
  const counted = isSeries
    ? known(values.columns[0])
    : { ...known(keyColumns(grouping)[0]), label: none, dtype: "int64" };
  const column = reducedColumn(site, grouping, groups, counted, { name: "size" });
  if (!asIndex && groups.index.some(({ label }) => keyOf(label) === '"size"')) giveUp();
  return perGroup(
    site,
    grouping,
    groups,
    [asIndex ? column : { ...column, label: constant("size") }],
    "series",
  );
}

/** Reads the options of a reduction, and returns it with the columns that it applies to. */
export function readReduction(
  call: CallSite,
  grouping: Grouping,
  name: string,
): [Reduction, readonly TableColumn[]] {
  const given = argumentsOf(call, known(rowNamed(reductionSignatures, name)));
  const { columns } = grouping.values;
  if (given.q && !isFloatClass(classOf(given.q))) giveUp();
  for (const { label } of grouping.isSeries ? [] : columns) plainLabel(label);
  const kept = flag(call, given.numeric_only) ? columns.filter(isNumeric) : columns;
  if (kept.length === 0 || (given.numeric_only && grouping.isSeries && name.startsWith("idx"))) giveUp();
  // A masked null may then be the result.
  if (!flag(call, given.skipna, true) && kept.some(({ dtype }) => isMasked(known(dtype)))) giveUp();
  // pandas ignores `min_count` for some objects.
  if (given.min_count && kept.some(({ dtype }) => /^(?:object|string)$/.test(known(dtype)))) giveUp();
  const options = { ddof: integerOf(given.ddof, 1), minCount: integerOf(given.min_count, 0) };
  return [{ name, ...options, countsNulls: !flag(call, given.dropna, true) }, kept];
}

export function reduce(grouping: Grouping, call: CallSite, name: string): Frame {
  if (name === "size") return call.args.length + call.keywords.size > 0 ? giveUp() : size(call, grouping);
  const [reduction, kept] = readReduction(call, grouping, name);
  const groups = groupsOf(call, grouping);
  const columns = kept.map((column) => reducedColumn(call, grouping, groups, column, reduction));
  return perGroup(call, grouping, groups, columns, grouping.isSeries ? "series" : "frame");
}

export function aggregatedColumns(
  call: CallSite,
  grouping: Grouping,
  groups: Groups,
  all: readonly Aggregation[],
): TableColumn[] {
  return all.map(({ column, how, label }) => ({
    ...(typeof how === "string"
      ? reducedColumn(call, grouping, groups, column, { name: how })
      : calledOnGroups(call, grouping, groups, column, how)),
    label,
  }));
}

export function aggregate(grouping: Grouping, call: CallSite): Frame {
  const [func, ...rest] = call.args;
  const { keys, values, isChosen } = grouping;
  const single =
    func && func.kind !== "list" && func.kind !== "dict" ? reductionOrFunction(grouping, func) : undefined;
  if (typeof single === "string") return reduce(grouping, { ...call, args: rest }, single);
  // If a function fails on the columns of a frame, pandas tries it on the whole group.
  if (single && !grouping.isSeries) giveUp();
  if (func && rest.length + call.keywords.size > 0) giveUp();
  // Unless columns were chosen, a key can be reduced too.
  const ownKeys = isChosen ? [] : keyColumns({ keys: keys.filter(({ isOwn }) => isOwn) });
  const source = { ...values, columns: [...ownKeys, ...values.columns] };
  const all = func
    ? listedAggregations(call, grouping, source, func)
    : namedAggregations(call, grouping, source);
  const groups = groupsOf(call, grouping);
  const columns = aggregatedColumns(call, grouping, groups, all);
  // Whether pandas then puts a key beside its own reduction depends on the form of the call.
  const names = new Set(
    all.flatMap(({ label }) => keyOf(label.kind === "tuple" ? known(label.items[0]) : label)),
  );
  const hasLevels = grouping.isSeries || func?.kind === "list" || all[0]?.label.kind === "tuple";
  if (!grouping.asIndex && hasLevels && groups.index.some(({ label }) => names.has(keyOf(label)))) giveUp();
  return perGroup(call, grouping, groups, columns, single ? "series" : "frame");
}
