/** The methods of a grouping of pandas that keep the rows: `transform`, `cumsum`, `shift`, `head` and their like. */
import type { CallSite, Site } from "../../../domain/context.js";
import {
  argumentsOf,
  flag,
  giveUp,
  integerOf,
  known,
  rowNamed,
  tableOf,
  unknownAt,
} from "../../../domain/modelling.js";
import { isMissing, nan, scalar } from "../../../domain/samples.js";
import { exactRows, isInOrder, type Table, type TableColumn } from "../../../domain/table.js";
import { type Frame, integer, isUnknown, none, type Value } from "../../../domain/values.js";
import { computeSample } from "../../../relational/compute.js";
import { anyRows, keepRows } from "../../../relational/rows.js";
import { derive } from "../derive.js";
import { taken, takingAt } from "../taking.js";
import { samplesOf } from "../windows.js";
import { reductionName } from "./aggregations.js";
import type { Group } from "./group-values.js";
import { type Grouping, keyColumns } from "./grouping.js";
import { type Groups, groupsOf, spreadOver } from "./groups.js";
import { appliedColumn } from "./outcomes.js";
import { groupedSamples, readReduction, reducedColumn } from "./reductions.js";

/** The parameters of each method that gives a value for each row. None of them changes its dtype. */
export const runningSignatures: Record<string, string> = {
  ...Object.fromEntries(
    ["cumsum", "cumprod", "cummax", "cummin", "ffill", "bfill", "pct_change"].map((name) => [name, "*"]),
  ),
  shift: "periods",
  diff: "periods",
  rank: "method ascending * pct",
};

function withSameRows(
  site: Site,
  { owner, values }: Grouping,
  columns: TableColumn[],
  isSeries: boolean,
): Frame {
  return derive(site, owner, { ...values, columns }, "copy", isSeries ? "series" : "frame");
}

/** A method with its argument, the dtype of its result, and a stand-in for the values of that. */
interface Running {
  name: string;
  periods: number;
  dtype: string;
  some: Value | undefined;
}

/** Returns what the method gives for each row of one group. */
function runningValues(
  site: Site,
  { name, periods, dtype, some }: Running,
  group: Group,
  column: TableColumn,
): Value[] {
  const { samples } = group;
  const rows = { ...exactRows(samples.length), ...group.rows };
  const unsure = unknownAt(site, "it depends on which rows come before which");
  const isAbsent = (sample: Value): boolean => isMissing(sample) || isUnknown(sample);
  if (name !== "shift" && name !== "diff") {
    const own = samplesOf(site, name, { ...column, samples }, rows, dtype);
    return own ?? samples.map((sample) => (isAbsent(sample) ? sample : (some ?? unsure)));
  }
  return samples.map((own, row) => {
    const other = isInOrder(rows) ? (samples[row - periods] ?? nan) : unsure;
    if (name === "shift" || isAbsent(other)) return other;
    const isPlain = /^(?:int|float)64$/.test(known(column.dtype));
    return isAbsent(own)
      ? own
      : ((isPlain ? computeSample("-", [own, other], "numpy", true) : undefined) ?? unsure);
  });
}

export function running(grouping: Grouping, call: CallSite, name: string): Frame {
  const given = argumentsOf(call, known(rowNamed(runningSignatures, name)));
  const periods = integerOf(given.periods, 1) || giveUp();
  const { rows, columns: own } = grouping.values;
  const groups = groupsOf(call, { ...grouping, isObserved: true });
  const { members, leavesRowsOut } = groups;
  const columns = own.map((column) =>
    appliedColumn(
      call,
      { name, signature: `x.groupby('k').${name}()`, column, rows, members },
      (dtype, some) => {
        // A row that is in no group gets a null, for which pandas may or may not widen the dtype.
        if (leavesRowsOut && (dtype !== "float64" || !members)) giveUp();
        const results = groupedSamples(grouping, groups, column).map((group) =>
          runningValues(call, { name, periods, dtype, some }, group, column),
        );
        if (!members) return known(results[0]);
        const samples = Array<Value>(rows.size).fill(nan);
        for (const [group, positions] of members.entries()) {
          for (const [at, row] of positions.entries()) samples[row] = results[group]?.[at] ?? nan;
        }
        return samples;
      },
    ),
  );
  return columns.length > 0 ? withSameRows(call, grouping, columns, grouping.isSeries) : giveUp();
}

/** Models `cumcount`, which numbers the rows of each group, and `ngroup`, which numbers the groups. */
export function numbered(grouping: Grouping, call: CallSite, name: string): Frame {
  const isAscending = flag(call, argumentsOf(call, "ascending").ascending, true);
  const { rows } = grouping.values;
  const groups = groupsOf(call, { ...grouping, isObserved: true });
  const samples = Array<Value>(rows.size).fill(scalar("int"));
  const isCounted = name === "cumcount" && isAscending && rows.ordered;
  for (const own of (isCounted && groups.members) || []) {
    for (const [at, row] of own.entries()) samples[row] = integer(at);
  }
  const { positions, hasGaps } = spreadOver(rows, groups);
  const taking = positions
    ? takingAt(
        positions.map((group, row) => (group < 0 ? group : row)),
        rows,
      )
    : { rows, hasGaps };
  return withSameRows(call, grouping, [taken(call, { label: none, dtype: "int64", samples }, taking)], true);
}

/** Models `transform` with the name of a method. A reduction gives each row the value of its group. */
export function transform(grouping: Grouping, call: CallSite): Frame {
  const [func = giveUp(), ...args] = call.args;
  const name = reductionName(grouping, func);
  const inner = { ...call, args };
  if (rowNamed(runningSignatures, name)) return running(grouping, inner, name);
  if (name === "cumcount" || name === "ngroup") return numbered(grouping, inner, name);
  // Without `as_index`, pandas gives the size in a form of its own.
  if (name.startsWith("idx") || (name === "size" && !grouping.asIndex)) giveUp();
  const counts = name === "size" && !grouping.isSeries;
  const counted = counts
    ? [{ ...known(keyColumns(grouping)[0]), label: none, dtype: "int64" }]
    : grouping.values.columns;
  const own = {
    ...grouping,
    isSeries: grouping.isSeries || counts,
    values: { ...grouping.values, columns: counted },
  };
  const [reduction, kept] = readReduction(inner, own, name);
  const groups = groupsOf(call, grouping);
  if (groups.rows.size === 0 && groups.leavesRowsOut) giveUp();
  const taking = spreadOver(grouping.values.rows, groups);
  const columns = kept.map((column) =>
    taken(call, reducedColumn(call, grouping, groups, column, reduction), taking),
  );
  return withSameRows(call, grouping, columns, own.isSeries);
}

/** Keeps the first or the last rows of each group. */
export function endRows(
  table: Table,
  { members, leavesRowsOut }: Groups,
  name: string,
  count: number,
): Table {
  const isWhole = members?.every(({ length }) => length <= count);
  if (!members || (!table.rows.ordered && !isWhole)) {
    return anyRows(table, count > 0 && !leavesRowsOut ? 1 : 0);
  }
  const kept = new Set(
    members.flatMap((own) => (name === "head" ? own.slice(0, count) : count === 0 ? [] : own.slice(-count))),
  );
  return keepRows(table, (row) => kept.has(row));
}

/** Models `head` and `tail`, which keep the keys among the columns. */
export function ends(grouping: Grouping, call: CallSite, name: string): Frame {
  const { owner, values, isChosen, isSeries } = grouping;
  const count = integerOf(argumentsOf(call, "n").n, 5);
  const table = isChosen ? values : tableOf(call, owner);
  const kept = endRows(table, groupsOf(call, { ...grouping, isObserved: true }), name, count);
  return derive(call, owner, kept, "copy", isSeries ? "series" : "frame");
}
