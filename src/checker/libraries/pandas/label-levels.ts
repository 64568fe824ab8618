/** Labels of several levels, as `agg` gives them: selecting by them, and the ways to flatten them. */
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import { argumentsOf, giveUp, items, known, makeFrame, refuse, tableOf } from "../../domain/modelling.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { asString, type Frame, integer, none, tuple, type Value } from "../../domain/values.js";
import { columnNamed, depthOf, plainLabel } from "../../relational/labels.js";
import { columnLabels, derive, seriesIn } from "./derive.js";
import { levelNamed } from "./indexes.js";
import { isColumnAxis } from "./method-row.js";
import { flattened, labelIndex, namesOfLabels } from "./sequences.js";

/** Models a subscript that is a whole label, or the first level of some. */
export function columnsUnder(site: Site, frame: Frame, table: Table, key: Value): Frame {
  if (key.kind === "tuple") return seriesIn(site, frame, columnNamed(site, table, key));
  const columns = table.columns.flatMap((column): TableColumn[] => {
    const [first = none, ...rest] = column.label.kind === "tuple" ? column.label.items : [];
    return keyOf(first) === keyOf(plainLabel(key))
      ? [{ ...column, label: rest.length > 1 ? tuple(rest) : known(rest[0]) }]
      : [];
  });
  const [only, second] = columns;
  if (!only || depthOf(table) > 2) giveUp();
  // A column that has nothing on its second level comes as a series.
  const isSeries = columns.some(({ label }) => asString(label) === "");
  if (isSeries && second) giveUp();
  return derive(
    site,
    frame,
    { ...table, columns: isSeries ? [{ ...only, label: key }] : columns },
    "view",
    isSeries ? "series" : "frame",
  );
}

/** Returns the table with these labels, which may have several levels if they are given as an index. */
export function relabelled(site: Site, table: Table, value: Value): Table {
  const levels = value.kind === "frame" && value.form === "index" ? tableOf(site, value).columns : [];
  const given = asString(value) === undefined ? items(site, value) : giveUp();
  const labels = levels.length > 1 ? given : given.map(plainLabel);
  if (labels.length !== table.columns.length) {
    refuse(site, `${labels.length} names are given, and the frame has ${table.columns.length} columns`);
  }
  const columns = table.columns.map((column, at) => ({ ...column, label: known(labels[at]) }));
  return { ...table, columns, labelNames: namesOfLabels(site, value) };
}

export function setAxis(frame: Frame, call: CallSite): Frame {
  const { labels, axis } = argumentsOf(call, "labels * axis");
  if (!isColumnAxis(axis) || !targetSupports(call, "pandas2")) giveUp();
  return derive(call, frame, relabelled(call, tableOf(call, frame), known(labels)));
}

function indexWith(site: Site, table: Table, columns: readonly TableColumn[]): Frame {
  return columns.length > 0
    ? makeFrame(site, "pandas", "index", { ...table, columns }, { data: [] })
    : giveUp();
}

const without = (levels: readonly TableColumn[], level: Value | undefined): TableColumn[] =>
  levels.filter((each) => each !== levelNamed({ index: levels }, level ?? integer(0)));

/** Models `droplevel` of an index, and of either axis of a frame. */
export function dropLevel(frame: Frame, call: CallSite): Frame {
  const { level, axis } = argumentsOf(call, frame.form === "frame" ? "level axis" : "level");
  const table = tableOf(call, frame);
  if (frame.form === "index") return indexWith(call, table, without(table.columns, level));
  if (!isColumnAxis(axis)) {
    const index = without(table.index, known(level));
    return index.length > 0
      ? derive(call, frame, { ...table, index, rows: { ...table.rows } }, "fresh")
      : giveUp();
  }
  const labels = tableOf(call, labelIndex(call, columnLabels(table.columns), table.labelNames));
  return derive(
    call,
    frame,
    relabelled(call, table, indexWith(call, labels, without(labels.columns, known(level)))),
  );
}

export function levelValues(frame: Frame, call: CallSite): Frame {
  const table = tableOf(call, frame);
  return indexWith(call, table, [
    levelNamed({ index: table.columns }, known(argumentsOf(call, "level").level)),
  ]);
}

export function toFlatIndex(frame: Frame, call: CallSite): Frame {
  const table = call.args.length + call.keywords.size > 0 ? giveUp() : flattened(call, tableOf(call, frame));
  return indexWith(call, table, table.columns);
}
