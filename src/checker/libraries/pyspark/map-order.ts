/** The order in which Spark takes the keys of a dict that Python hands it, which is that of their hashes. */

/** This is `hashCode` of a string in Java. */
function javaHash(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = (Math.imul(hash, 31) + key.charCodeAt(at)) | 0;
  return hash;
}

/**
 * The dict becomes a hash map of Java, and then a map of Scala, which keeps that order for up to four keys.
 * Returns undefined for more.
 */
export function inJvmOrder<T>(
  pairs: readonly (readonly [string, T])[],
): (readonly [string, T])[] | undefined {
  const bucket = (key: string): number => (javaHash(key) ^ (javaHash(key) >>> 16)) & 15;
  return pairs.length > 4 ? undefined : pairs.toSorted(([a], [b]) => bucket(a) - bucket(b));
}
