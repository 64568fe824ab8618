/** Makes an object model of a library's class. It says what is left when the library's own code gives up. */
import type { CallSite, Site } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { attempt, giveUp, orUndefined, unknownAt } from "../../domain/modelling.js";
import { attributeIn, newObject, setAttributeIn } from "../../domain/objects.js";
import type { ObjectModel } from "../../domain/protocol.js";
import { unknown } from "../../domain/unknown.js";
import {
  type Frame,
  isUnknown,
  type Library,
  type LibraryObject,
  type Unknown,
  type Value,
} from "../../domain/values.js";
import { itemOr, itemsOr, setAttributeOr, setItemOr } from "./fallbacks.js";
import { invalidate, reasonFor } from "./unmodelled.js";

/** What a library knows of the objects of one class. Each member may give up. */
export interface ObjectOperations {
  attribute?(site: Site, owner: LibraryObject, name: string): Value | undefined;
  item?(site: Site, owner: LibraryObject, key: Value): Value;
  /** A null value deletes. */
  setItem?(site: Site, owner: LibraryObject, key: Value, value: Value | null): void;
  method?(owner: LibraryObject, name: string, call: CallSite): Value;
  call?(called: LibraryObject, call: CallSite): Value;
  iterate?(site: Site, owner: LibraryObject): readonly Value[];

  /** The library of the frame that a method gives, even where we do not model it. */
  resultOf?(method: string): Library | undefined;
  /** Whether a method that we do not model may change the object. */
  isChangedBy?(method: string): boolean;
  /** Whether `method` also takes a call whose arguments cannot be told apart. */
  takesPartialCalls?: boolean;
  /** Whether a subscript selects from the frame that the object is an accessor of. */
  selects?: boolean;
  /** What holds for an attribute that we do not model, where it differs from the default. */
  otherAttribute?: Partial<Unknown>;
}

export function objectModel(own: ObjectOperations): ObjectModel<LibraryObject> {
  return {
    attribute(site, owner, name) {
      const found = attempt(() => own.attribute?.(site, owner, name));
      if (found && (!isUnknown(found) || found.options)) return found;
      const { cause } = found ?? unknownAt(site, `hint2schema does not model \`${name}\` here`);
      return { ...unknown(cause, [owner]), fromLibrary: true, ...own.otherAttribute };
    },
    setAttribute(site, owner, name, value) {
      setAttributeOr(site, owner, name, value, (each) => setAttributeIn(site, owner, name, each) || giveUp());
      return true;
    },
    item(site, owner, key) {
      const frame = own.selects ? orUndefined(() => ownerOf(site, owner)) : undefined;
      return itemOr(site, owner, key, frame, () => own.item?.(site, owner, key) ?? giveUp());
    },
    setItem: (site, owner, key, value) =>
      setItemOr(site, owner, value, () => (own.setItem ? own.setItem(site, owner, key, value) : giveUp())),
    method(owner, name, call) {
      const isCovered = !call.partial || own.takesPartialCalls;
      const result = isCovered
        ? attempt(() => ({ value: own.method?.(owner, name, call) ?? giveUp() }))
        : undefined;
      if (result && !isUnknown(result)) return result.value;
      const reason = reasonFor(call, `\`${name}\``, result);
      python(call).readArguments(call);
      const changes =
        name === "add" || name.startsWith("_") || call.keywords.has("inplace") || own.isChangedBy?.(name);
      if (changes && !/^(?:get|contains|toDebug)/.test(name)) invalidate(call, owner, reason);
      return { ...reason, fromLibrary: true, library: own.resultOf?.(name) };
    },
    call: (called, call) =>
      (call.partial ? undefined : orUndefined(() => own.call?.(called, call))) ??
      python(call).callForeign([], call),
    iterate: (site, owner) => itemsOr(site, () => own.iterate?.(site, owner)),
    length: (site, owner) => orUndefined(() => own.iterate?.(site, owner).length),
  };
}

/** Makes an accessor such as `frame.loc`. It keeps its frame under a name that no attribute can have. */
export function newAccessor(site: Site, name: string, frame: Frame): LibraryObject {
  return newObject(site, name, { " owner": frame });
}

export function ownerOf(site: Site, accessor: LibraryObject): Frame {
  const owner = attributeIn(site, accessor, " owner");
  return owner?.kind === "frame" ? owner : giveUp(owner);
}
