/** Objects of a library that are not frames: a session, a reader, a Spark type, an accessor. */
import { contentOf, newDict } from "./collections.js";
import type { Site } from "./context.js";
import { keyOf } from "./keys.js";
import { known } from "./modelling.js";
import { constant, type Entries, type LibraryObject, type Value } from "./values.js";

function entry(name: string, value: Value): [string, readonly [Value, Value]] {
  return [keyOf(constant(name)) ?? "", [constant(name), value]];
}

export function newObject({ env }: Site, of: string, attributes: Record<string, Value> = {}): LibraryObject {
  const entries: Entries = new Map(Object.entries(attributes).map((pair) => entry(...pair)));
  return { kind: "object", of, attributes: entries.size > 0 ? newDict(env.run.heap, entries) : undefined };
}

export function attributeIn({ env }: Site, { attributes }: LibraryObject, name: string): Value | undefined {
  return attributes && known(contentOf(env.run.heap, attributes.slot)).get(JSON.stringify(name))?.[1];
}

/** Sets an attribute only if the object already has it, and says whether it did. */
export function setAttributeIn(site: Site, owner: LibraryObject, name: string, value: Value): boolean {
  if (!owner.attributes || !attributeIn(site, owner, name)) return false;
  (site.env.run.heap.edit(owner.attributes.slot) as Entries).set(...entry(name, value));
  return true;
}
