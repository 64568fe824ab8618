/** Moving columns into and out of the index, and naming its levels. */
import { newList } from "../../domain/collections.js";
import type { CallSite, Site } from "../../domain/context.js";
import { update } from "../../domain/frames.js";
import { keyOf } from "../../domain/keys.js";
import {
  argumentsOf,
  contentIn,
  flag,
  giveUp,
  known,
  oneOrMany,
  refuse,
  tableOf,
  unknownAt,
} from "../../domain/modelling.js";
import { classesOf } from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { because } from "../../domain/unknown.js";
import {
  asInteger,
  constant,
  type Frame,
  integer,
  isNone,
  isUnknown,
  none,
  tuple,
  type Value,
} from "../../domain/values.js";
import { columnName } from "../../dtypes/casts.js";
import { defaultIndex, sparkDefaultIndex } from "../../relational/conversions.js";
import { columnNamed, depthOf, findColumn, plainLabel, removedName } from "../../relational/labels.js";
import { deliver, derive } from "./derive.js";
import { indexLevel } from "./sequence-data.js";

/** pandas looks at a column of objects again on its way into or out of an index, and may find it another dtype. */
function settled(frame: Frame, column: TableColumn): TableColumn {
  if (frame.library !== "pandas" || column.dtype !== "object" || column.field) return column;
  const classes = [...classesOf(column.samples)];
  const isSettled = classes.every((name) => /^(?:str|date|Decimal|bytes)$/.test(name ?? ""));
  return classes.length > 0 && isSettled ? column : giveUp();
}

export function setIndex(frame: Frame, call: CallSite): Value {
  const { keys, drop, append, inplace } = argumentsOf(call, "keys * drop append inplace");
  const table = tableOf(call, frame);
  if (keys?.kind === "frame") giveUp();
  const chosen = oneOrMany(call, keys).map((key) => columnNamed(call, table, key));
  if (chosen.length === 0 || new Set(chosen).size < chosen.length) giveUp();
  const levels = chosen.map((column) =>
    frame.library === "pandas" ? settled(frame, indexLevel(call, column)) : column,
  );
  const drops = flag(call, drop, true);
  const columns = drops ? table.columns.filter((column) => !chosen.includes(column)) : table.columns;
  const index = [...(flag(call, append) ? table.index : []), ...levels];
  return deliver(call, frame, { ...table, index, columns, rows: { ...table.rows } }, inplace, "fresh");
}

export function withDefaultIndex(frame: Frame, table: Table): Table {
  const rows = { ...table.rows };
  const level = frame.library === "pandas" ? defaultIndex(rows) : sparkDefaultIndex(rows);
  return { ...table, rows, index: [level] };
}

/** Finds a level by its position or by its name. */
export function levelNamed({ index }: Pick<Table, "index">, key: Value): TableColumn {
  const position = asInteger(key);
  return known(
    position === undefined
      ? index.find(({ label }) => keyOf(known(label)) === keyOf(key))
      : index.at(Number(position)),
  );
}

/** Finds a key of pandas, which may name a column or a level of the index, but not both. */
export function columnOrLevel(site: Site, table: Table, label: Value): TableColumn {
  const [level, second] = table.index.filter((each) => keyOf(each.label) === known(keyOf(label)));
  if (second) giveUp();
  if (level && findColumn(table, label)) {
    refuse(
      site,
      `${columnName({ label })} is also a level of the index, so pandas cannot tell which is meant`,
    );
  }
  // A level whose name is unknown may be the one.
  return (
    level ??
    findColumn(table, label) ??
    columnNamed(site, known(table.index.map((each) => each.label).find(isUnknown) ?? table), label)
  );
}

/** Among labels of several levels, a new name stands on the first. Gives up if it stands over other columns there. */
export function paddedLabel(table: Table, name: Value): Value {
  const depth = depthOf(table);
  if (depth === 1) return name;
  const padded = tuple([name, ...Array<Value>(depth - 1).fill(constant(""))]);
  const isUnder = ({ label }: TableColumn): boolean =>
    label.kind === "tuple" && keyOf(label.items[0] ?? none) === keyOf(name);
  return table.columns.some((column) => isUnder(column) && keyOf(column.label) !== keyOf(padded))
    ? giveUp()
    : padded;
}

/** Takes levels out of the index. Unless they are dropped, they become the first columns. */
export function withLevelsAsColumns(
  site: Site,
  frame: Frame,
  table: Table,
  moved = table.index,
  drops = false,
): Table {
  const added = table.index.flatMap((column, position): TableColumn[] => {
    if (drops || !moved.includes(column)) return [];
    const usual =
      table.index.length > 1 || findColumn(table, paddedLabel(table, constant("index")))
        ? `level_${position}`
        : "index";
    const label = paddedLabel(
      table,
      isNone(known(column.label)) ? constant(usual) : plainLabel(column.label),
    );
    if (findColumn(table, label)) {
      refuse(site, `the frame already has ${columnName({ label })}, so the index cannot become it`);
    }
    return [{ ...settled(frame, column), label }];
  });
  if (new Set(added.map(({ label }) => keyOf(label))).size < added.length) giveUp();
  const index = table.index.filter((column) => !moved.includes(column));
  const moving = { ...table, index, columns: [...added, ...table.columns], rows: { ...table.rows } };
  return index.length > 0 ? moving : withDefaultIndex(frame, moving);
}

export function resetIndex(frame: Frame, call: CallSite): Value {
  const isSeries = frame.form === "series";
  const { level, drop, inplace, name } = argumentsOf(call, `level * drop inplace${isSeries ? " name" : ""}`);
  const given = tableOf(call, frame);
  const drops = flag(call, drop);
  const table = isSeries && !drops ? asFrameTable(given, name) : given;
  const moved = level && oneOrMany(call, level).map((key) => levelNamed(table, key));
  // pandas-on-Spark does not count levels from the end.
  if (
    frame.library !== "pandas" &&
    level &&
    oneOrMany(call, level).some((key) => (asInteger(key) ?? 0) < 0)
  ) {
    giveUp();
  }
  const result = withLevelsAsColumns(call, frame, table, moved, drops);
  return isSeries && !drops && !inplace
    ? derive(call, frame, result, "fresh", "frame")
    : deliver(call, frame, result, inplace, "fresh");
}

/** Gives each column or level the name at its position, which may be None. */
export function renamed(columns: readonly TableColumn[], names: readonly Value[]): TableColumn[] {
  if (names.length !== columns.length) giveUp();
  const labels = names.map((name) => (isNone(name) ? none : plainLabel(name)));
  return columns.map((column, at) => ({ ...column, label: labels[at] ?? none }));
}

/** Labels the column that a series becomes in a frame. One that has no name is labelled 0. */
export function asFrameTable(table: Table, name: Value | undefined): Table {
  const labelOf = ({ label }: TableColumn): Value =>
    name ?? (isNone(label) && label !== removedName ? integer(0) : label);
  return { ...table, columns: table.columns.map((column) => ({ ...column, label: labelOf(column) })) };
}

/** Models `frame.index.name = ...`. Another pandas object that may have the same index no longer knows its names. */
export function nameIndex(site: Site, index: Frame, names: readonly Value[]): void {
  const { heap } = site.env.run;
  const { owner = index, naming: old, labelled } = contentIn(site, index);
  if (labelled && !names.every(isNone)) {
    const labelNames = unknownAt(site, "its labels are given a name here");
    update(heap, labelled, {
      ...contentIn(site, labelled),
      table: { ...tableOf(site, labelled), labelNames },
    });
  }
  const own = contentIn(site, owner);
  const part = owner === index ? "columns" : "index";
  const table = { ...own.table, [part]: renamed(own.table[part], names) };
  const cause = because("the name of an index that it may share is changed here", site.at);
  for (const { slot } of old) heap.markEscaped(slot, cause);
  update(heap, owner, { ...own, table, naming: [newList(heap, [])] });
}
