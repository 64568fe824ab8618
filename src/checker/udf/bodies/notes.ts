/** What a body does that could make its result depend on how Spark cuts the rows into batches. */
import type { Place } from "../../../schema/source.js";
import type { Site } from "../../domain/context.js";
import { frameContent } from "../../domain/frames.js";
import type { Hooks } from "../../domain/hooks.js";
import { traitsOf } from "../../domain/samples.js";
import { isUnknown, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { optionsOf } from "./choices.js";

/** Each is the first place where it happens. */
export interface Notes {
  /** It looks at other rows. */
  across?: Place;
  /** It does something with its rows that we do not model. */
  opaque?: Place;
  /** It can tell that a nullable integer is a float in some batches. */
  widened?: Place;
  /** It can tell `pd.NA` from NaN. */
  masked?: Place;
  /** It changes something outside itself. */
  writes?: Place;
  /** It asks a single value for what only a series has. */
  lacks?: Place;
}

export interface NotingHooks extends Hooks {
  notes: Notes;
}

export function note({ env, at }: Site, what: keyof Notes): void {
  (env.run.hooks as NotingHooks).notes[what] ??= at;
}

/** Text is made of these values, and `1` does not print as `1.0` does. */
export function notePrinted(site: Site, values: readonly Value[]): void {
  const { widens, unsettled } = traitsOf(...values.flatMap(optionsOf));
  if (widens ?? unsettled) note(site, "widened");
}

/** The rows of a batch are never known exactly, and those of a frame that the body writes out always are. */
export function holdsRows(site: Site, value: Value): boolean {
  if (value.kind === "tuple") return value.items.some((each) => holdsRows(site, each));
  if (value.kind === "list" || value.kind === "dict" || value.kind === "object") {
    const slot = value.kind === "object" ? value.attributes?.slot : value.slot;
    return slot?.members().some((each) => each.kind === "frame" && holdsRows(site, each)) ?? false;
  }
  if (value.kind !== "frame") return isUnknown(value) && value.library === "pandas";
  const state = frameContent(site.env.run.heap, value);
  return isUnknown(state) || !state.table.rows.exact;
}

const rowWise =
  words(`abs add add_prefix add_suffix applymap apply assign astype between clip copy div divide drop
  dropna eq fillna filter floordiv ge gt insert isin isna isnull items keys le lt map mask mod mul multiply ne notna
  notnull pipe pop pow query radd rename rename_axis replace rmul round rsub select_dtypes set_index sub subtract
  to_frame to_numpy truediv where`);

/** Whether a method of a frame or series gives each row what it would give it in any other batch. */
export function isRowWise(method: string): boolean {
  return rowWise.has(method);
}
