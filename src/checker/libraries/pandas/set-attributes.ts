/** Setting an attribute of a frame, series or index. */
import { newList } from "../../domain/collections.js";
import type { Site } from "../../domain/context.js";
import { update } from "../../domain/frames.js";
import { contentIn, giveUp, items, known, refuse, tableOf } from "../../domain/modelling.js";
import { asString, constant, type Frame, isNone, type Value } from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { findColumn, plainLabel } from "../../relational/labels.js";
import { replace } from "./derive.js";
import { nameIndex } from "./indexes.js";
import { setColumn } from "./selection.js";
import { aligned, indexOf, sameLength } from "./sequence-data.js";

export function setFrameAttribute(site: Site, frame: Frame, name: string, value: Value): void {
  const table = tableOf(site, frame);
  const { form, library } = frame;
  if (form === "index" && (name === "name" || name === "names")) {
    return nameIndex(site, frame, name === "name" ? [value] : items(site, value));
  }
  if (form === "series" && name === "name" && !contentIn(site, frame).owner) {
    return replace(site, frame, {
      ...table,
      columns: table.columns.map((column) => ({
        ...column,
        label: isNone(value) ? value : plainLabel(value),
      })),
    });
  }
  if (form === "frame" && name === "columns") {
    const labels = asString(value) === undefined ? items(site, value).map(plainLabel) : giveUp();
    if (labels.length !== table.columns.length) {
      refuse(site, `${labels.length} names are given, and the frame has ${table.columns.length} columns`);
    }
    return replace(site, frame, {
      ...table,
      columns: table.columns.map((column, position) => ({ ...column, label: known(labels[position]) })),
    });
  }
  if (form === "frame" && name === "index" && library === "pandas") {
    const given = indexOf(site, value);
    if (!aligned(given, table)) sameLength(site, given.rows, table.rows);
    const naming = value.kind === "frame" ? contentIn(site, value).naming : [newList(site.env.run.heap, [])];
    return update(site.env.run.heap, frame, {
      ...contentIn(site, frame),
      naming,
      table: { ...table, index: given.index, rows: { ...table.rows } },
    });
  }
  if (form !== "frame" || isFrameAttribute(library, name)) giveUp();
  // An attribute of any other name is no column, and hides the one that may be added later.
  return findColumn(table, constant(name)) ? setColumn(site, frame, constant(name), value) : giveUp();
}
