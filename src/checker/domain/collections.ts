/** Lists, dicts, sets and iterators. */
import type { Place } from "../../schema/source.js";
import type { Env } from "./context.js";
import { Escaped, type Heap, type Slot, type SlotType } from "./heap.js";
import { keyOf } from "./keys.js";
import { limits } from "./limits.js";
import { chargeFor } from "./size.js";
import { unknownFrom, tooLarge } from "./unknown.js";
import {
  type Dict,
  type Entries,
  integer,
  isUnknown,
  type Iterator,
  type List,
  type Pairs,
  type Range,
  type SetValue,
  type Unknown,
  type Value,
} from "./values.js";

const listType: SlotType<Value[]> = {
  members: (items) => items,
  copy: (items, budget) => (budget.charge(items.length, 64), items.slice()),
};
const entriesType: SlotType<Entries> = {
  members(entries) {
    const members: Value[] = [];
    for (const [key, value] of entries.values()) members.push(key, value);
    return members;
  },
  copy: (entries, budget) => (budget.charge(entries.size, 4), new Map(entries)),
};
const iteratorType: SlotType<"fresh"> = { members: () => [] };

export function newList(heap: Heap, items: readonly Value[]): List {
  heap.budget.charge(items.length, 64);
  return { kind: "list", slot: heap.slot(listType, [...items]) };
}

export function newDict(heap: Heap, entries: Entries): Dict {
  heap.budget.charge(entries.size, 2);
  return { kind: "dict", slot: heap.slot(entriesType, entries) };
}

export function newSet(heap: Heap, entries: Entries): SetValue {
  heap.budget.charge(entries.size, 2);
  return { kind: "set", slot: heap.slot(entriesType, entries) };
}

export function newIterator(
  heap: Heap,
  name: string,
  sources: readonly Value[],
  produce: Iterator["produce"],
): Iterator {
  return { kind: "iterator", name, slot: heap.slot(iteratorType, "fresh"), sources, produce };
}

export function contentOf<T>(heap: Heap, slot: Slot<T>): T | Unknown {
  const content = heap.read(slot);
  return content instanceof Escaped ? content.value : content;
}

export function refuseSize(size: number | bigint, at: Place): Unknown | undefined {
  return size > limits.items ? tooLarge("items", limits.items, at) : undefined;
}

const naturals: Value[] = [];

/** Returns the integers from 0 up. They are made once, since every large frame has them as its index. */
export function firstIntegers(count: number): Value[] {
  while (naturals.length < count) naturals.push(integer(naturals.length));
  return naturals.slice(0, count);
}

/** Adds pairs to a dict or set. Returns false, and adds none, if one of the keys cannot be compared. */
export function addPairs(entries: Entries, pairs: Pairs): boolean {
  const keys = pairs.map(([key]) => keyOf(key));
  if (!keys.every((key) => key !== undefined)) return false;
  for (const [index, key] of keys.entries()) {
    const [first, value] = pairs[index] as Pairs[number];
    entries.set(key, [entries.get(key)?.[0] ?? first, value]);
  }
  return true;
}

export function dictOf(env: Env, pairs: Pairs, at: Place): Value {
  chargeFor(
    env.run,
    pairs.map(([key]) => key),
  );
  const entries: Entries = new Map();
  if (addPairs(entries, pairs)) return newDict(env.run.heap, entries);
  return unknownFrom([...pairs.map(([key]) => key), ...pairs.flat()], at);
}

/** A set holds each of its members as both a key and a value. */
export function setPairs(members: readonly Value[]): Pairs {
  return members.map((each) => [each, each]);
}

export function setOf(env: Env, members: readonly Value[], at: Place): Value {
  chargeFor(env.run, members);
  const entries: Entries = new Map();
  return addPairs(entries, setPairs(members)) ? newSet(env.run.heap, entries) : unknownFrom(members, at);
}

export function rangeLength({ start, stop, step }: Range): bigint {
  const length = (stop - start + step - (step > 0n ? 1n : -1n)) / step;
  return length > 0n ? length : 0n;
}

export function lengthOf({ run }: Env, value: Value): number | undefined {
  switch (value.kind) {
    case "constant":
      return typeof value.value === "string" ? Array.from(value.value).length : undefined;
    case "tuple":
      return value.items.length;
    case "range":
      return rangeLength(value) <= Number.MAX_SAFE_INTEGER ? Number(rangeLength(value)) : undefined;
    case "list": {
      const items = contentOf(run.heap, value.slot);
      return isUnknown(items) ? undefined : items.length;
    }
    case "view":
    case "dict":
    case "set": {
      const entries = contentOf(run.heap, (value.kind === "view" ? value.of : value).slot);
      return isUnknown(entries) ? undefined : entries.size;
    }
    default:
      return undefined;
  }
}
