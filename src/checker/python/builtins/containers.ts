/** Making dicts and sets, and the methods of lists, tuples, dicts and sets. */
import { addPairs, contentOf, newDict, newList, refuseSize, setPairs } from "../../domain/collections.js";
import type { CallSite, Env } from "../../domain/context.js";
import { Escaped } from "../../domain/heap.js";
import { keyOf, order } from "../../domain/keys.js";
import {
  asInteger,
  asString,
  constant,
  type Dict,
  type Entries,
  integer,
  isListOrTuple,
  isNone,
  isUnknown,
  type List,
  none,
  type Pairs,
  type SetValue,
  type Value,
} from "../../domain/values.js";
import { invokeWith } from "../calls.js";
import { equal, truthOf } from "../comparison.js";
import { itemsOf, membersOf, pairsOf } from "../iteration.js";
import { stringMethod } from "./strings.js";

/** The pairs that `dict(...)` or `update(...)` is given. */
export function givenPairs({ env, at, args: [source, extra], keywords }: CallSite): Pairs | undefined {
  const pairs = source ? pairsOf(env, source, at) : [];
  if (extra || isUnknown(pairs)) return undefined;
  return [...pairs, ...[...keywords].map(([name, value]) => [constant(name), value] as const)];
}

export function sortedItems(items: readonly Value[], call: CallSite): Value[] | undefined {
  const key = call.keywords.get("key") ?? none;
  const reverse = truthOf(call.env, call.keywords.get("reverse") ?? none);
  const keyed = items.map((item) => ({ item, key: isNone(key) ? item : invokeWith(key, call, item) }));
  call.env.run.charge(items.length);
  let failures = 0;
  keyed.sort((a, b) => (order(a.key, b.key) ?? ++failures) * (reverse ? -1 : 1));
  return failures > 0 || reverse === undefined ? undefined : keyed.map(({ item }) => item);
}

function indexOf({ env, at, args: [sought] }: CallSite, items: readonly Value[]): number | undefined {
  for (const [index, item] of items.entries()) {
    const same = sought && equal(env, item, sought, at);
    if (same !== false) return same && index;
  }
  return undefined;
}

/** Each changes the items in place, or gives undefined for a case that it does not cover, and then the list escapes. */
const listMutators: Record<string, (items: Value[], call: CallSite) => Value | undefined> = {
  append: (items, { args: [item] }) => item && (items.push(item), none),
  extend(items, { env, at, args: [source] }) {
    const added = source && itemsOf(env, source, at);
    if (!added || isUnknown(added) || refuseSize(items.length + added.length, at)) return undefined;
    for (const item of [...added]) items.push(item);
    return none;
  },
  insert(items, { args: [index, item] }) {
    const position = asInteger(index);
    return item && position !== undefined ? (items.splice(Number(position), 0, item), none) : undefined;
  },
  pop(items, { args: [index = integer(-1)] }) {
    const position = Number(asInteger(index));
    return !Number.isNaN(position) && items.at(position) ? items.splice(position, 1)[0] : undefined;
  },
  remove(items, call) {
    const index = indexOf(call, items);
    return index === undefined ? undefined : (items.splice(index, 1), none);
  },
  clear: (items) => (items.splice(0), none),
  reverse: (items) => (items.reverse(), none),
  sort(items, call) {
    const sorted = sortedItems(items, call);
    return sorted && (Object.assign(items, sorted), none);
  },
};

function listMethod(list: List, name: string, call: CallSite): Value | undefined {
  const { heap } = call.env.run;
  if (!Object.hasOwn(listMutators, name)) {
    const items = contentOf(heap, list.slot);
    if (isUnknown(items)) return undefined;
    return name === "copy" ? newList(heap, items) : sequenceMethod(items, name, call);
  }
  // A method works on a copy if it runs the user's code, which may itself touch the list.
  const plainSource = call.args.every(isListOrTuple);
  const direct = name === "append" || name === "pop" || (name === "extend" && plainSource);
  const content = direct ? heap.edit(list.slot) : heap.read(list.slot);
  if (content instanceof Escaped) return undefined;
  if (!direct) heap.budget.charge(content.length, 16);
  const items = direct ? content : [...content];
  const { version } = list.slot;
  const result = listMutators[name]?.(items, call);
  if (!result || list.slot.version !== version) return undefined;
  if (!direct) heap.write(list.slot, items);
  return result;
}

function sequenceMethod(items: readonly Value[], name: string, call: CallSite): Value | undefined {
  const index = name === "index" && call.args.length === 1 ? indexOf(call, items) : undefined;
  return index === undefined ? undefined : integer(index);
}

function dictMethod(dict: Dict, name: string, call: CallSite): Value | undefined {
  const { heap } = call.env.run;
  if (name === "keys" || name === "values" || name === "items") return { kind: "view", of: dict, part: name };
  if (name === "update") return update(call.env, dict, givenPairs(call));
  const entries = contentOf(heap, dict.slot);
  if (isUnknown(entries)) return undefined;
  if (name === "copy") return newDict(heap, new Map(entries));
  const [first, fallback] = call.args;
  const value = fallback ?? none;
  const key = first && keyOf(first);
  if (!first || key === undefined) return undefined;
  const found = entries.get(key)?.[1];
  if (name === "get") return found ?? value;
  if (name === "setdefault") return found ?? (update(call.env, dict, [[first, value]]) && value);
  if (name !== "pop") return undefined;
  if (found) (heap.edit(dict.slot) as Entries).delete(key);
  return found ?? fallback;
}

function update({ run }: Env, owner: Dict | SetValue, pairs: Pairs | undefined): Value | undefined {
  const entries = run.heap.edit(owner.slot);
  return pairs && !(entries instanceof Escaped) && addPairs(entries, pairs) ? none : undefined;
}

function setMethod(set: SetValue, name: string, { env, at, args }: CallSite): Value | undefined {
  const [first] = args;
  if (!first || args.length > 1 || (name !== "add" && name !== "update")) return undefined;
  const added = name === "add" ? args : membersOf(env, first, at);
  return isUnknown(added) ? undefined : update(env, set, setPairs(added));
}

export function containerMethod(receiver: Value, name: string, call: CallSite): Value | undefined {
  if (receiver.kind === "list") return listMethod(receiver, name, call);
  if (receiver.kind === "tuple") return sequenceMethod(receiver.items, name, call);
  if (receiver.kind === "dict") return dictMethod(receiver, name, call);
  if (receiver.kind === "set") return setMethod(receiver, name, call);
  const text = asString(receiver);
  return text === undefined ? undefined : stringMethod(text, name, call);
}
