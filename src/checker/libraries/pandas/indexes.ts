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
} from "../../domain/modelling.js";
import { classesOf } from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { because } from "../../domain/unknown.js";
import { asInteger, constant, type Frame, integer, isNone, none, type Value } from "../../domain/values.js";
import { columnName } from "../../dtypes/casts.js";
import { defaultIndex, sparkDefaultIndex } from "../../relational/conversions.js";
import { columnNamed, findColumn, plainLabel, removedName } from "../../relational/labels.js";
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

export function resetIndex(frame: Frame, call: CallSite): Value {
  const isSeries = frame.form === "series";
  const { level, drop, inplace, name } = argumentsOf(call, `level * drop inplace${isSeries ? " name" : ""}`);
  const given = tableOf(call, frame);
  const drops = flag(call, drop);
  const table = isSeries && !drops ? asFrameTable(given, name) : given;
  const levelFor = (key: Value): TableColumn =>
    known(
      asInteger(key) === undefined
        ? table.index.find(({ label }) => keyOf(known(label)) === keyOf(key))
        : table.index[Number(asInteger(key))],
    );
  const moved = level ? oneOrMany(call, level).map(levelFor) : table.index;
  const added = table.index.flatMap((column, position): TableColumn[] => {
    if (drops || !moved.includes(column)) return [];
    const usual =
      table.index.length > 1 || findColumn(table, constant("index")) ? `level_${position}` : "index";
    const label = isNone(known(column.label)) ? constant(usual) : plainLabel(column.label);
    if (findColumn(table, label)) {
      refuse(call, `the frame already has ${columnName({ label })}, so the index cannot become it`);
    }
    return [{ ...settled(frame, column), label }];
  });
  const index = table.index.filter((column) => !moved.includes(column));
  const moving = { ...table, index, columns: [...added, ...table.columns], rows: { ...table.rows } };
  const result = index.length > 0 ? moving : withDefaultIndex(frame, moving);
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
  const { owner = index, naming: old } = contentIn(site, index);
  const own = contentIn(site, owner);
  const part = owner === index ? "columns" : "index";
  const table = { ...own.table, [part]: renamed(own.table[part], names) };
  const cause = because("the name of an index that it may share is changed here", site.at);
  for (const { slot } of old) heap.markEscaped(slot, cause);
  update(heap, owner, { ...own, table, naming: [newList(heap, [])] });
}
