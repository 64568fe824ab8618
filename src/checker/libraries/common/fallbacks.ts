/** Subscripts, assignments and loops on any library's objects. Each runs a model, and falls back if that gives up. */
import type { Site } from "../../domain/context.js";
import { objectsOf } from "../../domain/frames.js";
import { python } from "../../domain/interpreter.js";
import { attempt, unknownAt } from "../../domain/modelling.js";
import { unknown } from "../../domain/unknown.js";
import { type Frame, isUnknown, type Unknown, type Value } from "../../domain/values.js";
import { invalidate } from "./unmodelled.js";

/** `frame` is what the subscript selects from, if it selects from a frame. */
export function itemOr(
  site: Site,
  owner: Value,
  key: Value,
  frame: Frame | undefined,
  model: () => Value,
): Value {
  const result = attempt(() => ({ value: model() }));
  if (result && !isUnknown(result)) return result.value;
  // What a mask or a list selects is a copy, and so is a single value. Anything else may be a view.
  const isCopy =
    (key.kind === "tuple" && key.items.every(({ kind }) => kind === "constant")) ||
    key.kind === "frame" ||
    key.kind === "list" ||
    (key.kind === "unknown" && key.library !== undefined);
  const { cause } = result ?? unknownAt(site, "hint2schema does not model this subscript");
  return {
    ...unknown(cause, !isCopy ? [owner] : frame ? objectsOf(frame) : []),
    fromLibrary: true,
    library: frame?.form === "frame" ? frame.library : undefined,
  };
}

export function changedHere(site: Site): Unknown {
  return unknownAt(site, "it is changed here in a way that hint2schema does not follow");
}

export function setItemOr(site: Site, owner: Value, value: Value | null, model: () => void): true {
  const result = attempt(() => (model(), true as const));
  if (result === true) return true;
  const reason = result ?? changedHere(site);
  invalidate(site, owner, reason);
  // A frame takes a copy of another's values, and of a list's.
  if (value && value.kind !== "frame" && value.kind !== "list") {
    python(site).escape(site.env.run, [value], reason.cause);
  }
  return true;
}

/** Returns the reason why the owner is no longer known, if the model gave up. */
export function setAttributeOr(
  site: Site,
  owner: Value,
  name: string,
  value: Value | null,
  model: (value: Value) => unknown,
): Unknown | undefined {
  const result = value && attempt(() => (model(value), true as const));
  if (result === true) return undefined;
  const reason =
    result ?? unknownAt(site, `\`${name}\` is set here in a way that hint2schema does not follow`);
  invalidate(site, owner, reason);
  if (value && name !== "columns") python(site).escape(site.env.run, [value], reason.cause);
  return reason;
}

export function itemsOr(site: Site, model: () => readonly Value[] | undefined): readonly Value[] | Unknown {
  return attempt(model) ?? unknownAt(site, "hint2schema does not model iterating over this");
}
