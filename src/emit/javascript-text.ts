/** Users' text as JavaScript and TypeScript take it. */
import { printable } from "./terminal-text.js";

/** A literal that reads back as the same text, with nothing invisible in it, and no end to a `<script>`. */
export function stringLiteral(text: string): string {
  const escaped = (each: string): string => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|(?<=<)(?:\/(?=script)|!(?=--))/giu, (each) =>
      each.split("").map(escaped).join(""),
    );
  // Spark's JSON is full of double quotes.
  return text.includes('"') && !text.includes("'") ? `'${body.replaceAll('\\"', '"')}'` : `"${body}"`;
}

export function propertyKey(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : stringLiteral(name);
}

/** One line for a comment, which it can neither end nor add a tag to. */
export function commentText(text: string): string {
  return printable(text).replaceAll("*/", "*\\/").replaceAll("@", "\\@");
}
