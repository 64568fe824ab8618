/** Groupings and windows in pandas. A new method of a grouping is a row in the table here. */
import type { CallSite, Site } from "../../../domain/context.js";
import { argumentsOf, flag, giveUp, known, oneOrMany, rowNamed } from "../../../domain/modelling.js";
import { newObject } from "../../../domain/objects.js";
import type { ObjectModel } from "../../../domain/protocol.js";
import {
  constant,
  type Frame,
  type Library,
  type LibraryObject,
  type Value,
} from "../../../domain/values.js";
import { isFrameAttribute } from "../../../dtypes/measured.js";
import { objectModel } from "../../common/object-model.js";
import { methodResult } from "../../common/unknown-frames.js";
import { relationIn } from "../combining/merge-arguments.js";
import { levelNamed } from "../indexes.js";
import { type Grouping, groupingAttributes, groupingIn, groupingOf, keysBy, withChoice } from "./grouping.js";
import { aggregate, reduce, reductionSignatures } from "./reductions.js";
import { reduceWindow } from "./rolling.js";
import { ends, numbered, running, runningSignatures, transform } from "./transforms.js";
import { groupedValueCounts } from "./value-counts.js";
import { newWindow, windowIn, windowOver } from "./window-arguments.js";

export type GroupMethod = (grouping: Grouping, call: CallSite, name: string) => Value;

const methods: Record<string, GroupMethod> = {
  ...Object.fromEntries(Object.keys(reductionSignatures).map((name) => [name, reduce])),
  ...Object.fromEntries(Object.keys(runningSignatures).map((name) => [name, running])),
  agg: aggregate,
  aggregate,
  cumcount: numbered,
  expanding: windowOver,
  head: ends,
  ngroup: numbered,
  rolling: windowOver,
  tail: ends,
  transform,
  value_counts: groupedValueCounts,
};

const newGrouping = (site: Site, grouping: Grouping): Value =>
  newObject(site, "pandas GroupBy", groupingAttributes(site, grouping));

export function groupby(frame: Frame, call: CallSite): Value {
  const given = argumentsOf(call, "by * level as_index sort group_keys observed dropna");
  const table = relationIn(call, frame, "pandas");
  if ((given.level && given.by) ?? (frame.form === "series" && !flag(call, given.as_index, true))) giveUp();
  const keys = given.level
    ? oneOrMany(call, given.level).map((level) => ({ column: levelNamed(table, level), isOwn: false }))
    : keysBy(call, frame, table, given.by);
  const options = {
    asIndex: flag(call, given.as_index, true),
    dropsNulls: flag(call, given.dropna, true),
    sorts: flag(call, given.sort, true),
    isObserved: flag(call, given.observed),
  };
  return keys.length > 0 ? newGrouping(call, groupingOf(frame, table, keys, options)) : giveUp();
}

function chosen(site: Site, object: LibraryObject, choice: Value): Value {
  return newGrouping(site, withChoice(site, groupingIn(site, object, "keys"), choice));
}

const resultOf = (name: string): Library | undefined => methodResult({ library: "pandas" }, name).library;

export const groupingModels: Record<string, ObjectModel<LibraryObject>> = {
  "pandas GroupBy": objectModel({
    attribute: (site, object, name) =>
      isFrameAttribute("pandas groups", name) ? undefined : chosen(site, object, constant(name)),
    item: chosen,
    method: (object, name, call) => known(rowNamed(methods, name))(groupingIn(call, object), call, name),
    resultOf,
  }),
  "pandas Window": objectModel({
    item(site, object, choice) {
      const window = windowIn(site, object);
      return newWindow(site, { ...window, grouping: withChoice(site, window.grouping, choice) });
    },
    method: (object, name, call) => reduceWindow(windowIn(call, object), call, name),
    resultOf,
  }),
};
