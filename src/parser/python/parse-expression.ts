import type { Expression, ParseError } from "./ast.js";
import { toLimitError, toParseError } from "./errors.js";
import { Expressions } from "./expressions/expressions.js";
import { scanExpression } from "./scan-lines.js";
import type { Token } from "./tokens.js";

export function parseExpression(text: string): Expression | ParseError {
  let tokens: Token[] | undefined;
  try {
    tokens = scanExpression(text);
    return new Expressions().load(tokens, 0).whole();
  } catch (thrown) {
    return tokens ? toParseError(thrown, tokens) : toLimitError(thrown);
  }
}

/** Parses a hint that is given on its own, perhaps as it was pasted from a `def`, a chat or a document. */
export function parsePastedHint(text: string): Expression | ParseError {
  const tree = parseExpression(text);
  return "kind" in tree ? tree : parseExpression(unpasted(text));
}

const signature = /^\s*(?:(?:async\s+)?def\s[^]*?\)\s*|\)\s*)?(?:->|\u2192)/;
const ending = /:[ \t]*(?:(?:\.\.\.|pass)[ \t]*)?(?:#[^\r\n]*)?\s*$/;
/** This matches a string in straight quotes, which stays as it is, one in curly quotes, or a no-break space. */
const parts =
  /"[^"\n]*"|'[^'\n]*'|[\u201c-\u201e]([^"\u201c-\u201e\n]*)[\u201c\u201d"]|[\u2018-\u201a]([^'\u2018-\u201a\n]*)[\u2018\u2019']|[\u00a0\u202f]/g;

const blanked = (text: string): string => text.replace(/[^\r\n]/g, " ");

/** Blanks all but the hint and straightens its quotes, leaving each character where it was. */
function unpasted(text: string): string {
  return text
    .replace(signature, blanked)
    .replace(ending, blanked)
    .replace(parts, (whole, double?: string, single?: string) => {
      if (double !== undefined) return `"${double.includes("[") ? unpasted(double) : double}"`;
      if (single !== undefined) return `'${single}'`;
      return whole.length > 1 ? whole : " ";
    });
}
