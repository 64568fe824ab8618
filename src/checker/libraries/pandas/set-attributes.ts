/** Setting an attribute of a frame or of a library object. */
import { newList } from "../../domain/collections.js";
import { update } from "../../domain/frames.js";
import {
  attempt,
  unknownAt,
  giveUp,
  contentIn,
  items,
  known,
  refuse,
  type Site,
  tableOf,
} from "../../domain/modelling.js";
import { setAttributeIn } from "../../domain/objects.js";
import {
  asString,
  constant,
  type Frame,
  isNone,
  isUnknown,
  type LibraryObject,
  type Value,
} from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { escape } from "../../python/escape.js";
import { findColumn, plainLabel } from "../../relational/labels.js";
import { invalidate } from "../common/unmodelled.js";
import { replace } from "./derive.js";
import { nameIndex } from "./indexes.js";
import { setColumn } from "./selection.js";
import { aligned, indexOf, sameLength } from "./sequence-data.js";

function setKnownAttribute(site: Site, frame: Frame, name: string, value: Value): void {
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

/** A null value deletes. */
export function setLibraryAttribute(
  site: Site,
  owner: Frame | LibraryObject,
  name: string,
  value: Value | null,
): void {
  const result =
    value &&
    attempt(() =>
      owner.kind === "object"
        ? setAttributeIn(site, owner, name, value)
        : (setKnownAttribute(site, owner, name, value), true),
    );
  if (result === true) return;
  const reason = isUnknown(result)
    ? result
    : unknownAt(site, `\`${name}\` is set here in a way that hint2schema does not follow`);
  invalidate(site, owner, reason);
  const frame =
    owner.kind === "frame" && owner.form === "index"
      ? attempt(() => contentIn(site, owner).owner)
      : undefined;
  if (frame && !isUnknown(frame) && !/^names?$/.test(name)) invalidate(site, frame, reason);
  if (value && name !== "columns") escape(site.env.run, [value], reason.cause);
}
