/** The object that `groupby` gives, in pandas and in pandas-on-Spark. A window over a whole frame is one with no keys. */
import type { Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import { contentIn, flag, giveUp, items, known, makeFrame, tableOf } from "../../../domain/modelling.js";
import { attributeIn } from "../../../domain/objects.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { constant, type Frame, type LibraryObject, tuple, type Value } from "../../../domain/values.js";
import { columnNamed, findColumn, plainLabel } from "../../../relational/labels.js";
import { staleCheck } from "../derive.js";
import { columnOrLevel } from "../indexes.js";
import { isSameRows } from "../series.js";

export interface Key {
  column: TableColumn;
  /** Whether it is one of the frame's columns, which is then not among the values. */
  isOwn: boolean;
}

export interface GroupOptions {
  asIndex: boolean;
  dropsNulls: boolean;
  sorts: boolean;
  /** Whether categories that no row has are left out. */
  isObserved: boolean;
}

export interface Grouping extends GroupOptions {
  /** The frame or series that is grouped. */
  owner: Frame;
  keys: readonly Key[];
  /** Its columns are those that a method works on. */
  values: Table;
  /** Whether those were chosen, and whether as a single series. */
  isChosen: boolean;
  isSeries: boolean;
}

export const usualOptions: GroupOptions = { asIndex: true, dropsNulls: true, sorts: true, isObserved: false };

export const keyColumns = ({ keys }: Pick<Grouping, "keys">): TableColumn[] =>
  keys.map(({ column }) => column);

function seriesKey(site: Site, frame: Frame, table: Table, series: Frame): Key {
  const { table: own, owner, takenFrom } = contentIn(site, series);
  const column = known(own.columns[0]);
  if (
    series.form !== "series" ||
    series.library !== frame.library ||
    !isSameRows(frame.library, table, own)
  ) {
    giveUp();
  }
  if (owner?.slot !== frame.slot) return { column, isOwn: false };
  // After a change to the frame, the library may no longer know the series for one of its columns.
  return takenFrom === table ? { column, isOwn: true } : giveUp();
}

/** pandas takes a list that is as long as the frame, and names no columns, for the values of one key. */
export function mayBeValuesOfKey({ rows: { exact, size, least } }: Table, length: number): boolean {
  return exact ? size === length : size > 1 && least <= length;
}

/** Reads `by`, which is a label, a series or a list of those. */
export function keysBy(site: Site, frame: Frame, table: Table, by: Value | undefined): Key[] {
  const all = by?.kind === "list" ? items(site, by) : [known(by)];
  const isLocal = frame.library === "pandas";
  const mayBeValues = isLocal && by?.kind === "list" && mayBeValuesOfKey(table, all.length);
  const keys = all.map((key): Key => {
    if (key.kind === "frame") return seriesKey(site, frame, table, key);
    const columns = frame.form === "frame" ? table.columns : [];
    const isLevel = table.index.some(({ label }) => keyOf(known(label)) === keyOf(plainLabel(key)));
    if (!isLevel && (columns.length === 0 || (mayBeValues && !findColumn(table, key)))) giveUp();
    const column = (isLocal ? columnOrLevel : columnNamed)(site, { ...table, columns }, key);
    return { column, isOwn: columns.includes(column) };
  });
  return keys.length === 0 || new Set(keyColumns({ keys })).size < keys.length ? giveUp() : keys;
}

/** Groups a frame or series by these keys. */
export function groupingOf(
  owner: Frame,
  table: Table,
  keys: readonly Key[],
  options = usualOptions,
): Grouping {
  const columns = table.columns.filter((column) => !keys.some((key) => key.isOwn && key.column === column));
  const isSeries = owner.form === "series";
  return { ...options, owner, keys, values: { ...table, columns }, isChosen: isSeries, isSeries };
}

/** Models a subscript, which chooses one column or a list of them. */
export function withChoice(site: Site, grouping: Grouping, choice: Value): Grouping {
  if (grouping.isChosen || (choice.kind !== "list" && choice.kind !== "constant")) giveUp(choice);
  const table = tableOf(site, grouping.owner);
  const labels = choice.kind === "list" ? items(site, choice) : [choice];
  const columns = labels.map((label) => columnNamed(site, table, plainLabel(label)));
  if (new Set(columns).size < columns.length || columns.length === 0) giveUp();
  return { ...grouping, values: { ...table, columns }, isChosen: true, isSeries: choice.kind === "constant" };
}

const flags = ["asIndex", "dropsNulls", "sorts", "isObserved", "isChosen", "isSeries"] as const;

/**
 * Returns the attributes in which an object keeps a grouping. The library sees some later changes to the frame and
 * not others, so the keys and the values are kept as frames that turn unknown once their part of it has changed.
 */
export function groupingAttributes(site: Site, grouping: Grouping): Record<string, Value> {
  const { owner, keys, values, isChosen } = grouping;
  const width = tableOf(site, owner).columns.length;
  const snapshot = (columns: readonly TableColumn[], isIntact: (now: Table) => boolean): Frame => {
    const stale = staleCheck(
      site,
      owner,
      (now) => now.rows === values.rows && now.index === values.index && isIntact(now),
    );
    return makeFrame(site, owner.library, "frame", { ...values, columns }, { stale, owner });
  };
  const hasKeys = (now: Table): boolean =>
    keys.every(({ column, isOwn }) => !isOwn || now.columns.includes(column));
  const hasValues = ({ columns }: Table): boolean =>
    (isChosen || columns.length === width) && values.columns.every((column) => columns.includes(column));
  return {
    " keys": snapshot(keyColumns(grouping), hasKeys),
    " own": tuple(keys.map(({ isOwn }) => constant(isOwn))),
    " values": snapshot(values.columns, hasValues),
    ...Object.fromEntries(flags.map((name) => [` ${name}`, constant(grouping[name])])),
  };
}

/** Reads a grouping back. A subscript chooses from the frame as it is by then, and so does without `values`. */
export function groupingIn(site: Site, object: LibraryObject, part: "values" | "keys" = "values"): Grouping {
  const attribute = (name: string): Value => known(attributeIn(site, object, ` ${name}`));
  const { table, owner } = contentIn(site, attribute("keys") as Frame);
  const own = items(site, attribute("own"));
  const options = Object.fromEntries(flags.map((name) => [name, flag(site, attribute(name))]));
  return {
    ...(options as Record<(typeof flags)[number], boolean>),
    owner: known(owner),
    keys: table.columns.map((column, at) => ({ column, isOwn: flag(site, own[at]) })),
    values: tableOf(site, attribute(part) as Frame),
  };
}
