/** The order in which Spark takes the keys of a dict that Python hands it, which is that of their hashes. */
import { type Site, targetSupports } from "../../domain/context.js";
import { giveUp } from "../../domain/modelling.js";

/** This is `hashCode` of a string in Java. */
function javaHash(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = (Math.imul(hash, 31) + key.charCodeAt(at)) | 0;
  return hash;
}

/** Scala mixes a key's hash before it uses it. */
function scalaHash(key: string): number {
  let hash = javaHash(key);
  hash = (hash + ~(hash << 9)) | 0;
  hash ^= hash >>> 14;
  hash = (hash + (hash << 4)) | 0;
  return hash ^ (hash >>> 10);
}

/** Scala's map is a trie with a level for each five bits. In Scala 2.13, a node lists its own keys before its children. */
function inTrieOrder(site: Site, keys: readonly string[], shift = 0): string[] {
  if (keys.length < 2) return [...keys];
  if (shift > 30) giveUp();
  const slots = Array.from({ length: 32 }, (_, slot) =>
    keys.filter((key) => ((scalaHash(key) >>> shift) & 31) === slot),
  );
  const ordered = targetSupports(site, "scala213")
    ? slots.toSorted((a, b) => Number(a.length > 1) - Number(b.length > 1))
    : slots;
  return ordered.flatMap((slot) => inTrieOrder(site, slot, shift + 5));
}

/** The dict becomes a hash map of Java, and then a map of Scala, which keeps Java's order for up to four keys. */
export function inJvmOrder(site: Site, keys: readonly string[]): string[] {
  const bucket = (key: string): number => (javaHash(key) ^ (javaHash(key) >>> 16)) & 15;
  return keys.length > 4 ? inTrieOrder(site, keys) : keys.toSorted((a, b) => bucket(a) - bucket(b));
}
