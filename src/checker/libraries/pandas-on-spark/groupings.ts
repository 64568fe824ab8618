/**
 * `groupby` and windows. A new method of a grouping is a row in the table here. For the calls that read a hint, a
 * grouping also holds its `frame`, its `keys` and the columns that were `chosen`, even if those are unknown.
 */
import type { CallSite, Site } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import {
  argumentsOf,
  attempt,
  flag,
  giveUp,
  isRefusal,
  known,
  refuse,
  rowNamed,
  tableOf,
  unknownAt,
} from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import {
  constant,
  isNone,
  isUnknown,
  type LibraryObject,
  none,
  type Unknown,
  type Value,
} from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { findColumn } from "../../relational/labels.js";
import { objectModel } from "../common/object-model.js";
import { noteHandOver } from "../common/unknown-frames.js";
import { relationIn } from "../pandas/combining/merge-arguments.js";
import {
  type Grouping,
  groupingAttributes,
  groupingIn,
  groupingOf,
  keysBy,
  usualOptions,
  withChoice,
} from "../pandas/grouping/grouping.js";
import type { GroupMethod } from "../pandas/grouping/model.js";
import { windowIn, windowOver } from "../pandas/grouping/window-arguments.js";
import {
  aggregate,
  extremeLabels,
  groupedValueCounts,
  reduce,
  reductionSignatures,
  size,
} from "./group-reductions.js";
import { cumcount, ends, reduceWindow, running, runningSignatures } from "./group-windows.js";
import { groupedCall } from "./hinted-calls.js";

const methods: Record<string, GroupMethod> = {
  ...Object.fromEntries(Object.keys(reductionSignatures).map((name) => [name, reduce])),
  ...Object.fromEntries(Object.keys(runningSignatures).map((name) => [name, running])),
  agg: aggregate,
  aggregate,
  cumcount,
  expanding: windowOver,
  head: ends,
  idxmax: extremeLabels,
  idxmin: extremeLabels,
  rolling: windowOver,
  size,
  tail: ends,
  value_counts: groupedValueCounts,
};

/** Returns the attributes of a grouping. If its columns cannot be told, they hold the reason, which may be an error. */
function resolved(site: Site, find: () => Grouping): Record<string, Value> {
  const found = attempt(() => ({ attributes: groupingAttributes(site, find()) }));
  if (isUnknown(found) && isRefusal(found)) giveUp(found);
  return !found ? {} : isUnknown(found) ? { " keys": found } : found.attributes;
}

export function newGrouping(frame: Value, call: CallSite): Value {
  const given = argumentsOf(call, "by * as_index dropna");
  const keys = known(given.by);
  const options = {
    ...usualOptions,
    asIndex: flag(call, given.as_index, true),
    dropsNulls: flag(call, given.dropna, true),
  };
  const isSeries = frame.kind === "frame" && frame.form === "series";
  const attributes = resolved(call, () => {
    const table = relationIn(call, frame, "pandas-on-spark");
    if (
      frame.kind !== "frame" ||
      (isSeries && (!options.asIndex || table.columns.some(({ label }) => isNone(label))))
    ) {
      giveUp();
    }
    return groupingOf(frame, table, keysBy(call, frame, table, keys), options);
  });
  // The hinted calls are followed only for a frame that is grouped in the usual way.
  const isUsual = !isSeries && options.asIndex && options.dropsNulls;
  return newObject(call, "GroupBy", { ...attributes, ...(isUsual && { frame, keys, chosen: none }) });
}

/** Models `frame.groupby(key).column`. */
function chosen(site: Site, grouping: LibraryObject, name: string): Value | undefined {
  const frame = attributeIn(site, grouping, "frame") ?? groupingIn(site, grouping, "keys").owner;
  const isColumn =
    frame.kind === "frame" &&
    !isFrameAttribute("pandas-on-spark", name) &&
    !isFrameAttribute("pandas-on-spark groups", name) &&
    findColumn(tableOf(site, frame), constant(name));
  return isColumn ? withChosen(site, grouping, constant(name)) : undefined;
}

function withChosen(site: Site, object: LibraryObject, columns: Value): Value {
  const attributes = resolved(site, () => {
    const grouping = withChoice(site, groupingIn(site, object, "keys"), columns);
    // Without `as_index`, even one column is a frame, and no key can be chosen.
    const hasKeys = grouping.keys.some(({ column }) =>
      grouping.values.columns.some(({ label }) => keyOf(label) === keyOf(column.label)),
    );
    return grouping.asIndex ? grouping : hasKeys ? giveUp() : { ...grouping, isSeries: false };
  });
  const [frame, keys] = ["frame", "keys"].map((name) => attributeIn(site, object, name));
  return newObject(site, object.of, {
    ...attributes,
    ...(frame && keys && { frame, keys, chosen: columns }),
  });
}

export const groupingModel = objectModel({
  attribute: chosen,
  otherAttribute: { library: "pandas-on-spark" },
  item: withChosen,
  method(grouping, name, call) {
    const own = rowNamed(methods, name);
    if (own) return own(groupingIn(call, grouping), call, name);
    if (name === "transform" && call.args[0]?.kind === "constant") {
      refuse(call, "in pandas-on-Spark, `transform` of a grouping takes a function, and not the name of one");
    }
    const frame: Unknown = { ...unknownAt(call, "it is grouped"), library: "pandas-on-spark" };
    const isHinted = /^(?:apply|transform)$/.test(name) && noteHandOver(frame, name, call);
    return isHinted && attributeIn(call, grouping, "frame") ? groupedCall(grouping, name, call) : giveUp();
  },
  resultOf: () => "pandas-on-spark",
});

export const windowModel = objectModel({
  method: (window, name, call) => reduceWindow(windowIn(call, window), call, name),
  resultOf: () => "pandas-on-spark",
});
