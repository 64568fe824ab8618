/** Lists, dicts, sets and iterators. */
import type { Place } from "../../schema/source.js";
import { type Slot, type SlotType, type Heap, Escaped } from "./heap.js";
import { limits } from "./limits.js";
import { tooLarge } from "./unknown.js";
import {
  type Dict,
  type Entries,
  integer,
  type Iterator,
  type List,
  type SetValue,
  type Unknown,
  type Value,
} from "./values.js";

const listType: SlotType<Value[]> = { members: (items) => items, copy: (items) => items.slice() };
const entriesType: SlotType<Entries> = {
  members: (entries) => [...entries.values()].flat(),
  copy: (entries) => new Map(entries),
};
const iteratorType: SlotType<"fresh"> = { members: () => [] };

export function newList(heap: Heap, items: readonly Value[]): List {
  return { kind: "list", slot: heap.slot(listType, [...items]) };
}

export function newDict(heap: Heap, entries: Entries): Dict {
  return { kind: "dict", slot: heap.slot(entriesType, entries) };
}

export function newSet(heap: Heap, entries: Entries): SetValue {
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

/** From 0 up. Every large frame has these, as its index and often as a column, so they are made once. */
export function firstIntegers(count: number): Value[] {
  while (naturals.length < count) naturals.push(integer(naturals.length));
  return naturals.slice(0, count);
}
