/** How Python compares plain values: as the keys of a dict, and in a sort. */
import { isOversized } from "./size.js";
import { asNumber, asString, isKnownClass, type Value } from "./values.js";

/** A text that is the same for two keys exactly when a dict finds them equal. */
export function keyOf(value: Value): string | undefined {
  const number = asNumber(value);
  if (Number.isNaN(number)) return undefined;
  if (number !== undefined) return String(Number.isInteger(number) ? BigInt(number) : number);
  if (value.kind === "constant") return JSON.stringify(value.value);
  if (value.kind === "ref") return isKnownClass(value) ? value.name : undefined;
  if (value.kind === "dtype") return `dtype ${value.scalar} ${value.detail}`;
  if (value.kind !== "tuple" || isOversized(value)) return undefined;
  const keys = value.items.map(keyOf);
  return keys.includes(undefined) ? undefined : `(${keys.join()})`;
}

/** Returns a negative number, zero or a positive one, as for a sort, or undefined if the order is not known. */
export function order(a: Value, b: Value): number | undefined {
  const [x, y] = [asNumber(a), asNumber(b)];
  if (x !== undefined && y !== undefined) return x < y ? -1 : x > y ? 1 : x <= y ? 0 : undefined;
  const [s, t] = [asString(a), asString(b)];
  if (s !== undefined && t !== undefined) return compareCodePoints(s, t);
  if (a.kind !== "tuple" || b.kind !== "tuple" || isOversized(a)) return undefined;
  for (const [index, item] of a.items.entries()) {
    const other = b.items[index];
    const result = other ? order(item, other) : 1;
    if (result !== 0) return result;
  }
  return a.items.length - b.items.length;
}

function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}
