/** The object that an operation on a pandas or pandas-on-Spark object gives, and what it shares with that one. */
import { newList } from "../../domain/collections.js";
import { type Site, targetSupports } from "../../domain/context.js";
import { frameContent, update } from "../../domain/frames.js";
import { contentIn, flag, giveUp, makeFrame, tableOf, unknownAt } from "../../domain/modelling.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { type Frame, isUnknown, type Library, none, type Unknown, type Value } from "../../domain/values.js";
import { requireDistinct } from "../../relational/labels.js";

/** A `view` has the same values. A `copy` has its own, and perhaps the same index object. A `fresh` one shares nothing. */
export type Sharing = "view" | "copy" | "fresh";

export function derive(
  site: Site,
  from: Frame,
  table: Table,
  sharing: Sharing = "copy",
  form = from.form,
): Frame {
  const { library } = from;
  if (library === "pandas-on-spark") {
    return makeFrame(site, library, form, form === "frame" ? requireDistinct(site, table) : table);
  }
  const { data, naming, stale } = contentIn(site, from);
  const shared = sharing === "fresh" ? {} : { naming, ...(sharing === "view" && { data, stale }) };
  return makeFrame(site, library, form, table, shared);
}

/** Returns the result of a method that takes `inplace`, or changes the frame if that is set. */
export function deliver(
  site: Site,
  frame: Frame,
  table: Table,
  inplace: Value | undefined,
  sharing?: Sharing,
): Value {
  if (!flag(site, inplace)) return derive(site, frame, table, sharing);
  if (frame.form !== "frame") giveUp();
  replace(site, frame, table);
  return none;
}

export function replace(site: Site, frame: Frame, table: Table): void {
  const checked = frame.library === "pandas-on-spark" ? requireDistinct(site, table) : table;
  site.env.run.raisePoints++;
  update(site.env.run.heap, frame, { ...contentIn(site, frame), table: checked });
}

/** Makes the check that tells when a frame no longer has the parts that were taken from it. */
export function staleCheck(
  site: Site,
  frame: Frame,
  intact: (table: Table) => boolean,
): () => Unknown | undefined {
  const { heap } = site.env.run;
  const content = heap.read(frame.slot);
  const why = "it was taken here from a frame that has changed since, and may have changed with it";
  const stale = unknownAt(site, why);
  return () => {
    if (heap.read(frame.slot) === content) return undefined;
    const now = frameContent(heap, frame);
    return isUnknown(now) ? now : intact(now.table) ? undefined : stale;
  };
}

/** Returns a column as a series. Changing that in place changes the frame. */
export function seriesIn(site: Site, frame: Frame, column: TableColumn): Frame {
  const { table, data, naming } = contentIn(site, frame);
  // From pandas 2 on, assigning a column never writes into the old one.
  const follows = frame.library === "pandas-on-spark" || !targetSupports(site, "pandas2");
  const intact = (now: Table): boolean => now.rows === table.rows && now.columns.includes(column);
  const stale = follows ? staleCheck(site, frame, intact) : undefined;
  const series = { ...table, columns: [column] };
  return makeFrame(site, frame.library, "series", series, {
    data,
    naming,
    stale,
    owner: frame,
    takenFrom: table,
  });
}

export function indexIn(site: Site, frame: Frame): Frame {
  const { table, naming, data: backing } = contentIn(site, frame);
  const stale = staleCheck(site, frame, (now) => now.index === table.index);
  const levels = { ...table, index: [], columns: table.index };
  return makeFrame(site, frame.library, "index", levels, { data: [], backing, naming, stale, owner: frame });
}

/** Changes the values where they are, which the frame's views may or may not show. */
export function overwrite(site: Site, frame: Frame, table: Table): Value {
  const { heap } = site.env.run;
  const old = frame.form === "frame" ? contentIn(site, frame) : giveUp();
  const { cause } = unknownAt(site, "values that it may share are changed here");
  for (const { slot } of old.data) heap.markEscaped(slot, cause);
  update(heap, frame, { ...old, table, data: [newList(heap, [])] });
  return none;
}

export const isPandas = (value: Value): value is Frame =>
  value.kind === "frame" && value.library === "pandas";

/** Whether a value is a pandas series, an index or an array of one dimension. */
export function isOneDimensional(value: Value): boolean {
  return isPandas(value) && value.form !== "frame" && value.form !== "matrix";
}

/** Returns the table of a value that has this library and form, and undefined for any other value. */
export function tableIf(site: Site, value: Value, library: Library, form: Frame["form"]): Table | undefined {
  const fits = value.kind === "frame" && value.library === library && value.form === form;
  return fits ? tableOf(site, value) : undefined;
}

export const columnLabels = (columns: readonly TableColumn[]): Value[] => columns.map(({ label }) => label);
