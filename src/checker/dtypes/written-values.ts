/** Dates and decimals that a program writes as text. */
import { scalar } from "../domain/samples.js";
import type { Scalar } from "../domain/values.js";

/** Returns milliseconds since 1970, for the ISO forms that every parser here reads alike. */
export function dateValue(text: string): number | undefined {
  const match = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?))?$/.exec(text);
  const date = new Date(match ? `${match[1]}T${match[2] ?? "00:00"}Z` : NaN);
  return match && date.toJSON()?.startsWith(match[1] ?? "") ? date.getTime() : undefined;
}

/** Reads a decimal, and counts its digits before and after the point. */
export function decimalValue(text: string): Scalar | undefined {
  const match = /^\s*[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?\s*$/i.exec(text);
  const [, whole = "", fraction = "", exponent = 0] = match ?? [];
  if (whole + fraction === "") return undefined;
  const scale = fraction.length - Number(exponent);
  const length = String(BigInt(whole + fraction)).length;
  return scalar("Decimal", {
    value: Number(text),
    digits: [Math.max(0, length - scale), Math.max(0, scale)],
  });
}
