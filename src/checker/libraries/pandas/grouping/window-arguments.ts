/** The object that `rolling` or `expanding` gives, in pandas and in pandas-on-Spark. */
import type { CallSite, Site } from "../../../domain/context.js";
import { argumentsOf, flag, giveUp, integerOf, known, type Method } from "../../../domain/modelling.js";
import { attributeIn, newObject } from "../../../domain/objects.js";
import { constant, integer, isNone, type LibraryObject, none, type Value } from "../../../domain/values.js";
import { relationIn } from "../combining/merge-arguments.js";
import { type Grouping, groupingAttributes, groupingIn, groupingOf } from "./grouping.js";

export interface Window {
  grouping: Grouping;
  /** The number of rows in it. An expanding window has no limit. */
  length: number | undefined;
  minPeriods: number;
  isCentred: boolean;
}

export function newWindow(site: Site, { grouping, length, minPeriods, isCentred }: Window): Value {
  return newObject(site, `${grouping.owner.library} Window`, {
    ...groupingAttributes(site, grouping),
    " length": length === undefined ? none : integer(length),
    " minPeriods": integer(minPeriods),
    " isCentred": constant(isCentred),
  });
}

export function windowIn(site: Site, object: LibraryObject): Window {
  const attribute = (name: string): Value => known(attributeIn(site, object, ` ${name}`));
  return {
    grouping: groupingIn(site, object),
    length: isNone(attribute("length")) ? undefined : integerOf(attribute("length")),
    minPeriods: integerOf(attribute("minPeriods")),
    isCentred: flag(site, attribute("isCentred")),
  };
}

/** Models `rolling` and `expanding` of a grouping. */
export function windowOver(grouping: Grouping, call: CallSite, name: string): Value {
  const options = grouping.owner.library === "pandas" ? " center" : "";
  const given = argumentsOf(call, name === "rolling" ? `window min_periods${options}` : "min_periods");
  const length = name === "rolling" ? integerOf(given.window) : undefined;
  const minPeriods = integerOf(given.min_periods, length ?? 1);
  if (minPeriods < 0 || length === 0 || minPeriods > (length ?? Infinity)) giveUp();
  return newWindow(call, { grouping, length, minPeriods, isCentred: flag(call, given.center) });
}

/** Makes `rolling` or `expanding` of a frame or series. */
export function windowMethod(name: string): Method {
  return (frame, call) =>
    windowOver(groupingOf(frame, relationIn(call, frame, frame.library), []), call, name);
}
