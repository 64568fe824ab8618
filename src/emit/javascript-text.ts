/** Escapes the user's text for JavaScript and TypeScript. */
import { unicodeEscape } from "../schema/text.js";
import { printable } from "./terminal-text.js";

/** Writes a literal that reads back as the same text, has nothing invisible in it, and cannot end a `<script>`. */
export function stringLiteral(text: string): string {
  const unsafe = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|(?<=<)(?:\/(?=script)|!(?=--))/giu;
  const json = JSON.stringify(text).slice(1, -1);
  const body = json.replace(unsafe, (each) => each.split("").map(unicodeEscape).join(""));
  // Spark's JSON is full of double quotes.
  return text.includes('"') && !text.includes("'") ? `'${body.replaceAll('\\"', '"')}'` : `"${body}"`;
}

export function propertyKey(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : stringLiteral(name);
}

/** Writes text as one line of a comment, which it can neither end nor add a tag to. */
export function commentText(text: string): string {
  return printable(text).replaceAll("*/", "*\\/").replaceAll("@", "\\@");
}
