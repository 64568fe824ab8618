/** The reductions of a rolling or expanding window in pandas. */
import type { CallSite, Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import {
  argumentsOf,
  flag,
  giveUp,
  integerOf,
  known,
  rowNamed,
  text,
  unknownAt,
} from "../../../domain/modelling.js";
import {
  boundOf,
  classOf,
  isFloatClass,
  isMissing,
  mayBeInfinite,
  nan,
  someFloat,
} from "../../../domain/samples.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { type Frame, isUnknown, type Value } from "../../../domain/values.js";
import { anyRows, picked } from "../../../relational/rows.js";
import { derive } from "../derive.js";
import { withOnly } from "../method-row.js";
import { positionsIn } from "../row-keys.js";
import { taken } from "../taking.js";
import { type Reduction, valuesNeeded } from "./group-values.js";
import { type Groups, groupsOf, spreadOver } from "./groups.js";
import { appliedColumn, isNumeric } from "./outcomes.js";
import type { Window } from "./window-arguments.js";

const signatures: Record<string, string> = {
  ...Object.fromEntries(
    ["count", "sum", "mean", "median", "min", "max", "skew", "kurt"].map((name) => [name, "numeric_only"]),
  ),
  std: "ddof numeric_only",
  var: "ddof numeric_only",
  quantile: "q * numeric_only",
};

/** Returns the results for the rows of one group, which are given in order. Only whether each is a null is computed. */
function windowValues(
  site: Site,
  window: Window,
  reduction: Reduction,
  samples: readonly Value[],
  isInOrder: boolean,
): Value[] {
  const { length = Infinity, minPeriods, isCentred } = window;
  const { name } = reduction;
  const unsure = unknownAt(site, "it depends on how many values its window has");
  const needed = Math.max(minPeriods, valuesNeeded(reduction));
  // `count` needs only rows. To the others an infinite value is no value.
  const mayCount = (sample: Value): boolean => name === "count" || !isMissing(sample);
  const counts = (sample: Value): boolean =>
    name === "count" || !(isMissing(sample) || isUnknown(sample) || mayBeInfinite(sample));
  const largest = samples.reduce((most, sample) => Math.max(most, boundOf(sample)), 1);
  const some =
    name === "skew" || name === "kurt"
      ? unsure
      : someFloat(name === "var" ? 4 * largest ** 2 : largest * 2 ** 40);
  if (!isInOrder) return samples.map((sample) => (needed <= Number(counts(sample)) ? some : unsure));
  const totals = (test: (sample: Value) => boolean): number[] => {
    let total = 0;
    return [0, ...samples.map((sample) => (total += Number(test(sample))))];
  };
  const [most, least] = [totals(mayCount), totals(counts)];
  return samples.map((_, row) => {
    const end = row + 1 + (isCentred ? (length - 1) >> 1 : 0);
    const within = (sums: number[]): number =>
      known(sums[Math.min(end, samples.length)]) - known(sums[Math.max(0, end - length)]);
    return within(least) >= needed ? some : within(most) < needed ? nan : unsure;
  });
}

/** The rows of a grouped window come group by group, with the keys before the levels of the index. */
function groupedTable(site: Site, table: Table, groups: Groups): Table {
  const taking = spreadOver(table.rows, groups);
  const levels = groups.index.map((level) => taken(site, level, { ...taking, hasGaps: false }));
  const all = { ...table, index: [...levels, ...table.index] };
  if (!groups.members) return anyRows(all, groups.rows.least);
  const positions = groups.members.flat();
  return picked(all, positions, {
    exact: true,
    least: positions.length,
    ordered: table.rows.ordered && groups.rows.ordered,
  });
}

export function reduceWindow(window: Window, call: CallSite, name: string): Frame {
  if (name === "agg" || name === "aggregate") {
    return reduceWindow(window, withOnly(call), text(argumentsOf(call, "func").func));
  }
  const given = argumentsOf(call, known(rowNamed(signatures, name)));
  const { grouping } = window;
  const { owner, keys, values, isSeries } = grouping;
  const { rows } = values;
  if ((name === "quantile" && !isFloatClass(classOf(known(given.q)))) || !grouping.asIndex) giveUp();
  const reduction = { name, ddof: integerOf(given.ddof, 1) };
  const groups = keys.length > 0 ? groupsOf(call, grouping) : undefined;
  // pandas may leave out a column that has the name of a key, and has no levels to give where there are no groups.
  const isKey = ({ label }: TableColumn): boolean =>
    keys.some(({ column }) => keyOf(column.label) === keyOf(label));
  if (groups && (values.columns.some(isKey) || groups.rows.least === 0)) giveUp();
  const members = groups ? groups.members : rows.exact ? [positionsIn(rows)] : undefined;
  const signature = `x.rolling(2).${name}(${name === "quantile" ? "0.5" : ""})`;
  // To a window, booleans are not numeric.
  const isNumber = (column: TableColumn): boolean =>
    isNumeric(column) && !known(column.dtype).startsWith("bool");
  const kept = flag(call, given.numeric_only) ? values.columns.filter(isNumber) : values.columns;
  const columns = kept.map((column) =>
    appliedColumn(call, { name, signature, column, rows, members }, () => {
      if (!isNumeric(column) && name !== "count") giveUp();
      if (!members || !rows.ordered) return windowValues(call, window, reduction, column.samples, false);
      const samples = Array<Value>(rows.size).fill(nan);
      for (const own of members) {
        const results = windowValues(
          call,
          window,
          reduction,
          own.map((row) => column.samples[row] ?? nan),
          true,
        );
        for (const [at, row] of own.entries()) samples[row] = results[at] ?? nan;
      }
      return samples;
    }),
  );
  const table = columns.length > 0 ? { ...values, columns } : giveUp();
  const form = isSeries ? "series" : "frame";
  return groups
    ? derive(call, owner, groupedTable(call, table, groups), "fresh", form)
    : derive(call, owner, table, "copy", form);
}
