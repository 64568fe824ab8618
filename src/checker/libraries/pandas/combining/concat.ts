/** `concat` in pandas. */
import type { CallSite, Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import { argumentsOf, entries, giveUp, items, known, unknownAt } from "../../../domain/modelling.js";
import { exactRows, type Rows, type Table, type TableColumn } from "../../../domain/table.js";
import { type Frame, integer, isNone, isUnknown, none, tuple, type Value } from "../../../domain/values.js";
import { defaultIndex } from "../../../relational/conversions.js";
import { findColumn, plainLabel } from "../../../relational/labels.js";
import { picked } from "../../../relational/rows.js";
import { derive } from "../derive.js";
import { renamed } from "../indexes.js";
import { rowKeys, rowsByKey, sortedBy, valuesAt } from "../row-keys.js";
import { aligned, filledColumn } from "../sequence-data.js";
import { alignment, taken } from "../taking.js";
import { combinedLabels, type Concatenation, readConcat, sortedLabels } from "./concat-arguments.js";
import { stacked, stackedRows } from "./stacking.js";

/** Returns the name that all of these have, or else None. */
function sharedName(columns: readonly TableColumn[]): Value {
  const labels = columns.map(({ label }) => label);
  return labels.find(isUnknown) ?? (new Set(labels.map(keyOf)).size === 1 ? known(labels[0]) : none);
}

function stackedIndex(site: Site, tables: readonly Table[]): TableColumn[] {
  const { index } = known(tables[0]);
  if (tables.some((table) => table.index.length !== index.length)) giveUp();
  return index.map((_, at) => {
    const pieces = tables.map((table) => ({ column: known(table.index[at]), rows: table.rows }));
    return stacked(site, sharedName(pieces.map(({ column }) => column)), pieces, "series");
  });
}

/** `keys` become a first level of the index, which tells the parts apart. */
function keyLevel(site: Site, tables: readonly Table[], keys: readonly Value[]): TableColumn {
  const pieces = tables.map(({ rows }, at) => ({
    column: filledColumn(site, none, known(keys[at]), rows),
    rows,
  }));
  return stacked(site, none, pieces, "series");
}

function oneBelowAnother(site: Site, concatenation: Concatenation, keys?: readonly Value[]): Table {
  const { areSeries, ignoresIndex, sorts } = concatenation;
  if (areSeries.includes(true) && areSeries.includes(false)) giveUp();
  const isBlank = ({ columns, rows }: Table): boolean => columns.length === 0 && rows.size === 0;
  // A blank frame, with which a loop often starts, has a say only in the labels and in the names of the index.
  const tables = concatenation.tables.filter((table) => !isBlank(table));
  const hasBlanks = tables.length < concatenation.tables.length;
  if (tables.length === 0 || (hasBlanks && keys)) giveUp();
  const rows = stackedRows(tables.map((table) => table.rows));
  const column = (label: Value, find: (table: Table) => TableColumn | undefined): TableColumn =>
    stacked(
      site,
      label,
      tables.map((table) => ({ column: find(table), rows: table.rows })),
      areSeries[0] ? "series" : "frame",
    );
  const labels = areSeries[0] ? [] : combinedLabels(concatenation);
  const columns = areSeries[0]
    ? [column(sharedName(tables.flatMap((table) => table.columns)), (table) => table.columns[0])]
    : (sorts ? sortedLabels(labels) : labels).map((label) =>
        column(label, (table) => findColumn(table, label)),
      );
  if (ignoresIndex) return { index: [defaultIndex(rows)], columns, rows };
  const levels = stackedIndex(site, tables);
  if (hasBlanks && (levels.length > 1 || !isNone(known(levels[0]).label))) giveUp();
  return { index: keys ? [keyLevel(site, tables, keys), ...levels] : levels, columns, rows };
}

/** Returns the labels of the rows that any of the frames has, or that all have. */
function combinedRows(site: Site, { tables, isInner, sorts }: Concatenation): Pick<Table, "index" | "rows"> {
  const rows: Rows = stackedRows(tables.map((table) => table.rows));
  const index = stackedIndex(site, tables);
  const found = [...rowsByKey(known(rowKeys(index, rows))).values()];
  const firsts = found.filter(({ length }) => !isInner || length === tables.length).map(([row = 0]) => row);
  const sorted = sorts && sortedBy(firsts, (row) => valuesAt(index, row));
  // pandas may sort numbers and times even when it is not asked to.
  const inOrder = sortedBy(firsts, (row) => valuesAt(index, row))?.every((row, at) => row === firsts[at]);
  const ordered = sorts ? sorted !== undefined : rows.ordered && inOrder === true;
  if (tables.some((table) => table.rows.size === 0)) giveUp(unknownAt(site, "one of the frames has no rows"));
  return picked({ index, columns: [], rows }, sorted || firsts, { ...exactRows(firsts.length), ordered });
}

function sideBySide(site: Site, concatenation: Concatenation, keys?: readonly Value[]): Table {
  const { tables, areSeries, ignoresIndex, sorts } = concatenation;
  const first = known(tables[0]);
  const isAligned = !sorts && tables.every((table) => aligned(first, table));
  const { index, rows } = isAligned ? first : combinedRows(site, concatenation);
  const all = tables.flatMap((table) => {
    const taking = isAligned ? undefined : known(alignment({ index, rows }, table));
    return table.columns.map((column) => (taking ? taken(site, column, taking) : column));
  });
  if (keys && (areSeries.includes(false) || ignoresIndex)) giveUp();
  let unnamed = 0;
  const labelOf = (label: Value, at: number): Value =>
    keys?.[at] ?? (ignoresIndex ? integer(at) : isNone(label) ? integer(unnamed++) : plainLabel(label));
  const columns = all.map((column, at) => ({ ...column, label: labelOf(column.label, at) }));
  const named = index.map((level, at) => ({
    ...level,
    label: sharedName(tables.map((table) => known(table.index[at]))),
  }));
  return { index: named, columns, rows };
}

export function concat(call: CallSite): Frame {
  const given = argumentsOf(call, "objs * axis join ignore_index keys names sort");
  // A dict gives the keys together with the objects.
  const pairs = given.objs?.kind === "dict" && !given.keys ? entries(call, given.objs) : undefined;
  if (pairs) [given.keys, given.objs] = [0, 1].map((at) => tuple(pairs.map((pair) => known(pair[at]))));
  const concatenation = readConcat(call, given, "pandas");
  const { tables, areSeries, isSideBySide, ignoresIndex } = concatenation;
  const keys = given.keys && items(call, given.keys).map(plainLabel);
  if ((keys && keys.length !== tables.length) || (given.names && (!keys || isSideBySide || ignoresIndex))) {
    giveUp();
  }
  const table = (isSideBySide ? sideBySide : oneBelowAnother)(call, concatenation, keys);
  const names = given.names ? items(call, given.names) : [];
  if (names.length > 1 && names.length !== table.index.length) giveUp();
  const index = [...renamed(table.index.slice(0, names.length), names), ...table.index.slice(names.length)];
  const labelNames = tables.find((each) => each.labelNames)?.labelNames;
  const result = { ...table, index, labelNames };
  // The result may have the very index of the first object, where that needs no change.
  const mayShare = isSideBySide || tables.length === 1;
  const form = areSeries[0] && !isSideBySide ? "series" : "frame";
  return derive(call, concatenation.first, result, mayShare ? "copy" : "fresh", form);
}
