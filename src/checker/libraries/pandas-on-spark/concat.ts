/** `concat` in pandas-on-Spark: a union of Spark's, or along the columns a join on the index. */
import { sameType } from "../../../schema/types.js";
import type { CallSite, Site } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import { argumentsOf, giveUp, known, refuse, text, unknownAt } from "../../domain/modelling.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { constant, type Frame, isNone, none, type Value } from "../../domain/values.js";

import { sparkDefaultIndex, unknownColumn } from "../../relational/conversions.js";
import { findColumn, removedName, sparkName } from "../../relational/labels.js";
import { shuffled } from "../../relational/rows.js";
import { combine } from "../../relational/set-operations.js";
import {
  combinedLabels,
  type Concatenation,
  haveSameLabels,
  readConcat,
  sortedLabels,
} from "../pandas/combining/concat-arguments.js";
import { stackedRows } from "../pandas/combining/stacking.js";
import { columnLabels, derive } from "../pandas/derive.js";
import { asFrameTable } from "../pandas/indexes.js";
import { alignedTables } from "./aligning.js";
import { fromField, sparkSamples } from "./joining.js";

/** The frames are united two at a time. One that lacks the column gives nulls of no type. */
function united(
  site: Site,
  label: Value,
  tables: readonly Table[],
  find: (table: Table) => TableColumn | undefined,
): TableColumn {
  const parts = tables.map((table): Table => {
    const { rows } = table;
    const own = find(table);
    const column = own
      ? fromField(label, own.field, sparkSamples(own))
      : fromField(label, { type: "void", nullable: true }, Array<Value>(rows.size).fill(none));
    return { index: [], columns: [column], rows };
  });
  const union = parts.reduce((all, other) => combine(site, all, { operator: "union", other }));
  const { field, samples } = known(union.columns[0]);
  return fromField(label, field, samples);
}

/** pandas-on-Spark goes on describing the index as that of the first frame, whatever the union makes of it. */
function unitedIndex(site: Site, tables: readonly Table[]): TableColumn[] {
  const names = tables.map(({ index }) => index.map(({ label }) => keyOf(known(label))).join());
  if (new Set(names).size > 1) {
    refuse(
      site,
      "the indexes of the frames have different names",
      "python-error",
      "pass `ignore_index=True`",
    );
  }
  return known(tables[0]).index.map((level, at) => {
    const { label, dtype } = level;
    const [own, column] = [known(level.field), united(site, label, tables, ({ index }) => index[at])];
    const field = known(column.field);
    if (sameType(own.type, field.type) && dtype !== "category") {
      return {
        ...column,
        dtype,
        field: { ...field, isMisdescribed: own.nullable !== field.nullable || own.isMisdescribed },
      };
    }
    const reason = unknownAt(site, "the indexes of the frames have different types");
    return {
      ...unknownColumn(
        { library: "pandas-on-spark" },
        { rows: stackedRows(tables.map(({ rows }) => rows)) },
        reason,
      ),
      label,
    };
  });
}

function oneBelowAnother(site: Site, concatenation: Concatenation): Table {
  const { tables, areSeries, ignoresIndex, sorts } = concatenation;
  if (areSeries.includes(true) && areSeries.includes(false)) giveUp();
  const rows = stackedRows(tables.map((table) => table.rows));
  const first = known(tables[0]);
  const labels = areSeries[0] ? [] : combinedLabels(concatenation);
  const name = known(first.columns[0]).label;
  const isSame = haveSameLabels(tables);
  const ordered = sorts && !isSame ? sortedLabels(labels.map((label) => constant(text(label)))) : labels;
  const columns = areSeries[0]
    ? [united(site, isSame && !isNone(name) ? name : removedName, tables, (table) => table.columns[0])]
    : ordered.map((label) => united(site, label, tables, (table) => findColumn(table, label)));
  if (columns.length === 0) giveUp();
  const table = shuffled({
    index: ignoresIndex ? [] : unitedIndex(site, tables),
    columns,
    rows,
    labelNames: first.labelNames,
  });
  return ignoresIndex ? { ...table, index: [sparkDefaultIndex(table.rows)] } : table;
}

function sideBySide(site: Site, { tables: given, isInner, ignoresIndex, sorts }: Concatenation): Table {
  const tables = given.map((table) => asFrameTable(table, undefined));
  const labels = tables.flatMap(({ columns }) => columnLabels(columns));
  const twice = labels.find((label, at) => labels.findIndex((each) => keyOf(each) === keyOf(label)) < at);
  if (twice) refuse(site, `two of the frames have a column ${JSON.stringify(sparkName(site, twice))}`);
  const first = known(tables[0]);
  const own = {
    ...first,
    columns: tables.flatMap(({ columns, rows }) => (rows === first.rows ? columns : [])),
  };
  const all = tables
    .filter(({ rows }) => rows !== first.rows)
    .reduce((left, right) => alignedTables(site, left, right, isInner ? "inner" : "outer"), own);
  const columns = labels.map((label, at) => ({
    ...known(findColumn(all, label)),
    ...(ignoresIndex && { label: constant(String(at)) }),
  }));
  return sorts ? shuffled({ ...all, columns }) : { ...all, columns };
}

export function concat(call: CallSite): Frame {
  const given = argumentsOf(call, "objs axis join ignore_index sort");
  // It asks for the length of what it is given, which a generator does not have.
  if (given.objs?.kind === "iterator") giveUp();
  const concatenation = readConcat(call, given, "pandas-on-spark");
  const { first, isSideBySide } = concatenation;
  const table = (isSideBySide ? sideBySide : oneBelowAnother)(call, concatenation);
  return derive(call, first, table, "fresh", isSideBySide ? "frame" : first.form);
}
