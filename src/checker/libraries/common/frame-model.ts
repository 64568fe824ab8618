/** Makes an object model of a library's frames. It says what is left when the library's own code gives up. */
import type { CallSite, Site } from "../../domain/context.js";
import { frameOrUnknown } from "../../domain/frames.js";
import { attempt, contentIn, orUndefined, unknownAt } from "../../domain/modelling.js";
import type { ObjectModel } from "../../domain/protocol.js";
import { unknownFrom, unknown } from "../../domain/unknown.js";
import { type Frame, isUnknown, type Pairs, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { itemOr, itemsOr, setAttributeOr, setItemOr } from "./fallbacks.js";
import { noteHandOver, unknownFrame } from "./unknown-frames.js";
import { invalidate, reasonFor, unmodelled } from "./unmodelled.js";

/** What a library knows of its frames. Each member may give up. */
export interface FrameOperations {
  attribute(site: Site, frame: Frame, name: string): Value;
  setAttribute(site: Site, frame: Frame, name: string, value: Value): void;
  item(site: Site, frame: Frame, key: Value): Value;
  /** A null value deletes. */
  setItem(site: Site, frame: Frame, key: Value, value: Value | null): void;
  method(frame: Frame, name: string, call: CallSite): Value;
  /** One of the operands is a frame. */
  operator?(site: Site, operator: string, left: Value, right?: Value): Value;
  iterate?(site: Site, frame: Frame): readonly Value[];
  pairs?(site: Site, frame: Frame): Pairs;
  length?(site: Site, frame: Frame): number;
}

/** Nothing can be changed through these attributes. */
const harmless = words("name size shape ndim empty hasnans is_unique nbytes plot style dtype dtypes");

export function frameModel(own: FrameOperations): ObjectModel<Frame> {
  const operator = (site: Site, name: string, left: Value, right?: Value): Value => {
    const result = attempt(() => own.operator?.(site, name, left, right));
    if (result && !isUnknown(result)) return result;
    const { form, library } = (left.kind === "frame" ? left : right) as Frame;
    const { cause } = result ?? unknownAt(site, "hint2schema does not model this operation");
    const isTabular = form === "frame" || form === "series";
    return { ...unknown(cause), fromLibrary: true, library: isTabular ? library : undefined };
  };
  return {
    attribute(site, frame, name) {
      const result = attempt(() => own.attribute(site, frame, name));
      if (result && !isUnknown(result)) return result;
      const reason = result ?? unknownAt(site, `hint2schema does not model \`${name}\` here`);
      return /^(?:columns|dtypes?|schema)$/.test(name)
        ? unknownFrame(site.env, reason, site.at)
        : { ...unknown(reason.cause, harmless.has(name) ? [] : [frame]), fromLibrary: true };
    },
    setAttribute(site, frame, name, value) {
      const set = (each: Value): void => own.setAttribute(site, frame, name, each);
      const reason = setAttributeOr(site, frame, name, value, set);
      if (!reason || frame.form !== "index" || /^names?$/.test(name)) return true;
      const owner = orUndefined(() => contentIn(site, frame).owner);
      if (owner) invalidate(site, owner, reason);
      return true;
    },
    item: (site, frame, key) => itemOr(site, frame, key, frame, () => own.item(site, frame, key)),
    setItem: (site, frame, key, value) =>
      setItemOr(site, frame, value, () => own.setItem(site, frame, key, value)),
    method(frame, name, call) {
      const result = call.partial ? undefined : attempt(() => ({ value: own.method(frame, name, call) }));
      if (result && !isUnknown(result)) return result.value;
      if (call.partial) noteHandOver(frame, name, call);
      const now = frameOrUnknown(call.env.run.heap, frame);
      return unmodelled(frame, name, call, isUnknown(now) ? now : reasonFor(call, `\`${name}\``, result));
    },
    operator,
    augment: (site, frame, name, operand) => operator(site, name, frame, operand),
    iterate: (site, frame) => itemsOr(site, () => own.iterate?.(site, frame)),
    iteratesOverCopy: ({ form }) => form === "frame",
    // A series has the labels of its index in it, and not its values.
    members: (site, frame) => (frame.form === "series" ? unknownFrom([frame], site.at) : undefined),
    pairs: (site, frame) => attempt(() => own.pairs?.(site, frame)) ?? unknownFrom([frame], site.at),
    length: (site, frame) => orUndefined(() => own.length?.(site, frame)),
  };
}
