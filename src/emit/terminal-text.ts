/** Makes text line up in a terminal, and keeps it from sending commands to one. */
import { eastAsianWidth } from "get-east-asian-width";
import { codeEscape } from "../schema/python-text.js";

/** Shows control characters, and those that reorder text, as escapes. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, (each) =>
    each === "\n" ? "\\n" : each === "\t" ? "\\t" : codeEscape(each),
  );
}

export function displayWidth(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  let width = 0;
  for (const each of text) {
    width += /[\p{M}\p{Cf}]/u.test(each) ? 0 : eastAsianWidth(each.codePointAt(0) ?? 0);
  }
  return width;
}
