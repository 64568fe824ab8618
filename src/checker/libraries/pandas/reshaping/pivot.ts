/** `unstack`, `pivot` and `pivot_table` in pandas. The values of a key become labels, so source has to show them. */
import type { CallSite, Site } from "../../../domain/context.js";
import { order } from "../../../domain/keys.js";
import {
  type Arguments,
  argumentsOf,
  flag,
  giveUp,
  items,
  known,
  oneOrMany,
  refuse,
  unknownAt,
  unlessRefused,
} from "../../../domain/modelling.js";
import { classOf, isMissing } from "../../../domain/samples.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { constant, type Frame, integer, isUnknown, tuple, type Value } from "../../../domain/values.js";
import { stored } from "../../../dtypes/casts.js";
import { columnNamed, plainLabel } from "../../../relational/labels.js";
import { withoutNulls } from "../../../relational/rows.js";
import { relationIn } from "../combining/merge-arguments.js";
import { derive } from "../derive.js";
import { listedAggregations, nameOf, reductionName } from "../grouping/aggregations.js";
import { groupingOf, mayBeValuesOfKey, usualOptions } from "../grouping/grouping.js";
import { groupsOf } from "../grouping/groups.js";
import { aggregatedColumns } from "../grouping/reductions.js";
import { columnOrLevel, levelNamed } from "../indexes.js";
import { isUnique, rowKeys, rowsByKey, sortedBy } from "../row-keys.js";
import { aligned } from "../sequence-data.js";
import { nowhere, taken, takingAt } from "../taking.js";

export function labelsDependOnData(site: Site): never {
  return giveUp(unknownAt(site, "its labels are values of a column, which source does not show"));
}

/** Lists the values of a key in order, each with the rows that have it. */
export function pivotValues(
  site: Site,
  key: TableColumn,
  { rows }: Table,
): { label: Value; rows: number[] }[] {
  const found = [...rowsByKey(rowKeys([key], rows) ?? labelsDependOnData(site)).values()];
  const all = found.map((own) => ({ label: plainLabel(key.samples[own[0] ?? 0]), rows: own }));
  return key.dtype === "category" ? giveUp() : known(sortedBy(all, ({ label }) => [label]));
}

/** Only a number in a column of numbers that can hold it is followed. */
function filled(column: TableColumn, filling: Value): Value {
  const dtype = known(column.dtype);
  const fits =
    classOf(filling) === "int"
      ? /^(?:int64|float\d+)$/.test(dtype)
      : classOf(filling) === "float" && dtype === "float64";
  return fits ? stored(filling, dtype) : giveUp();
}

/** Moves a level of the index into the labels. `isFlat` leaves the labels of the columns out of the new ones. */
function unstacked(
  site: Site,
  frame: Frame,
  table: Table,
  level: TableColumn,
  isFlat: boolean,
  filling?: Value,
): Table {
  const others = table.index.filter((each) => each !== level);
  const spread = pivotValues(site, level, table);
  const keys = rowKeys(table.index, table.rows) ?? labelsDependOnData(site);
  if (others.length === 0 || spread.length === 0 || others.some(({ samples }) => samples.some(isMissing))) {
    giveUp();
  }
  if (!isUnique(keys)) {
    refuse(
      site,
      "two rows have the same keys, so their values have no place of their own",
      "python-error",
      "use `pivot_table`",
    );
  }
  const {
    index,
    rows,
    members = giveUp(),
  } = groupsOf(
    site,
    groupingOf(
      frame,
      table,
      others.map((column) => ({ column, isOwn: false })),
    ),
  );
  site.env.run.step((rows.size * spread.length * table.columns.length) >> 2);
  // One gap anywhere widens all the columns that a column becomes.
  const hasGaps = keys.length < rows.size * spread.length;
  const places = spread.map(({ label, rows: own }) => {
    const mine = new Set(own);
    return { label, positions: members.map((group) => group.find((row) => mine.has(row)) ?? nowhere) };
  });
  const columns = table.columns.flatMap((column) =>
    places.map(({ label, positions }): TableColumn => {
      const source = { ...column, field: undefined };
      const result =
        filling && hasGaps
          ? {
              ...taken(site, source, takingAt([], rows)),
              samples: positions.map((row) => column.samples[row] ?? filled(column, filling)),
            }
          : taken(site, source, { rows, positions, hasGaps });
      return { ...result, label: isFlat ? label : tuple([...partsOf(column.label), label]) };
    }),
  );
  return { index, columns, rows, labelNames: unknownAt(site, "its labels have a name") };
}

const partsOf = (label: Value): readonly Value[] =>
  label.kind === "tuple" ? label.items : [plainLabel(label)];

export function unstack(frame: Frame, call: CallSite): Frame {
  const { level = integer(-1), fill_value: filling } = argumentsOf(call, "level fill_value");
  const table = relationIn(call, frame, "pandas");
  const result = unstacked(call, frame, table, levelNamed(table, level), frame.form === "series", filling);
  return derive(call, frame, result, "fresh", "frame");
}

function columnsIn(site: Site, table: Table, labels: Value | undefined, find = columnNamed): TableColumn[] {
  return labels ? oneOrMany(site, labels).map((label) => find(site, table, plainLabel(label))) : [];
}

function frameIn(site: Site, data: Value | undefined): [Frame, Table] {
  return data?.kind === "frame" && data.form === "frame"
    ? [data, relationIn(site, data, "pandas")]
    : giveUp(data);
}

/** Models the function. The method passes its frame as the first argument. */
export function pivot(call: CallSite): Frame {
  const given = argumentsOf(call, "data * columns index values");
  const [frame, table] = frameIn(call, given.data);
  const [key, second] = columnsIn(call, table, given.columns);
  const levels = given.index ? columnsIn(call, table, given.index) : table.index;
  const columns = given.values
    ? columnsIn(call, table, given.values)
    : table.columns.filter((each) => each !== key && !levels.includes(each));
  // A list of values is first made into one array, of one dtype.
  const isMixed = given.values && new Set(columns.map(({ dtype }) => known(dtype))).size > 1;
  const isOdd =
    given.values?.kind === "list" && columns.some(({ dtype }) => !/^(?:int|float)\d/.test(known(dtype)));
  if (!key || second || levels.includes(key) || isMixed || isOdd || columns.length === 0) giveUp();
  const indexed = { index: [...levels, key], columns, rows: table.rows };
  return derive(
    call,
    frame,
    unstacked(call, frame, indexed, key, given.values?.kind === "constant"),
    "fresh",
  );
}

/** Returns the table of one function, or of one dict of functions. */
function pivotedBy(call: CallSite, given: Arguments, func: Value): Table {
  const [frame, table] = frameIn(call, given.data);
  const count = [given.index, given.columns].flatMap((each) => (each ? oneOrMany(call, each) : [])).length;
  const keysIn = (labels: Value | undefined): TableColumn[] => {
    const find = (): TableColumn[] => columnsIn(call, table, labels, columnOrLevel);
    return mayBeValuesOfKey(table, count) ? unlessRefused(find) : find();
  };
  const [levels, [key, second]] = [keysIn(given.index), keysIn(given.columns)];
  const keys = [...levels, ...(key ? [key] : [])].map((column) => ({ column, isOwn: true }));
  const all = groupingOf(frame, table, keys, { ...usualOptions, isObserved: flag(call, given.observed) });
  const values = given.values ? { ...table, columns: columnsIn(call, table, given.values) } : all.values;
  const isTwice =
    new Set([...keys.map(({ column }) => column), ...values.columns]).size <
    keys.length + values.columns.length;
  if (levels.length === 0 || second || isTwice) giveUp();
  const grouping = { ...all, values };
  // A dict may also name one of the keys.
  const aggregations = unlessRefused(() => listedAggregations(call, grouping, values, func));
  if (aggregations.some((each) => /^(?:size|idx)/.test(nameOf(each)))) giveUp();
  const groups = groupsOf(call, grouping);
  const reduced = aggregatedColumns(call, grouping, groups, aggregations);
  // The rows and the columns that have only nulls are dropped.
  if (!groups.members || reduced.some(({ samples }) => samples.some(isUnknown))) labelsDependOnData(call);
  const long = withoutNulls({ index: groups.index, columns: reduced, rows: groups.rows }, reduced, "all");
  const { fill_value: filling } = given;
  const isFlat = given.values?.kind === "constant";
  if (long.rows.size === 0 || (isFlat && reduced.some(({ label }) => label.kind === "tuple"))) giveUp();
  // Filling makes pandas look for another dtype for objects.
  if (filling && reduced.some(({ dtype }) => dtype === "object")) giveUp();
  const wide = key ? unstacked(call, frame, long, known(long.index.at(-1)), isFlat, filling) : long;
  const columns = wide.columns
    .map((column) => ({
      ...column,
      samples: column.samples.map((each) => (filling && isMissing(each) ? filled(column, filling) : each)),
    }))
    .filter(({ samples }) => !samples.every(isMissing))
    .sort((a, b) => known(order(a.label, b.label)));
  return { ...wide, columns, labelNames: wide.labelNames ?? table.labelNames };
}

/** Models the function. The method passes its frame as the first argument. */
export function pivotTable(call: CallSite): Frame {
  const given = argumentsOf(call, "data values index columns aggfunc fill_value * observed");
  const { aggfunc = constant("mean") } = given;
  const [frame] = frameIn(call, given.data);
  if (aggfunc.kind !== "list") return derive(call, frame, pivotedBy(call, given, aggfunc), "fresh");
  // Each function of a list gives a table of its own, and its name a first level of the labels.
  const tables = items(call, aggfunc).map((func) => {
    const table = pivotedBy(call, given, func);
    const name = constant(reductionName({ owner: frame }, func));
    return {
      ...table,
      columns: table.columns.map((each) => ({ ...each, label: tuple([name, ...partsOf(each.label)]) })),
    };
  });
  const first = known(tables[0]);
  if (!tables.every((table) => aligned(first, table))) giveUp();
  return derive(call, frame, { ...first, columns: tables.flatMap(({ columns }) => columns) }, "fresh");
}
