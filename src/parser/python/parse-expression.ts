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

/** A hint that is given on its own. */
export function parsePastedHint(text: string): Expression | ParseError {
  const tree = parseExpression(text);
  return "kind" in tree ? tree : parseExpression(unpasted(text));
}

const signature = /^\s*(?:(?:async\s+)?def\s[^]*?\)\s*|\)\s*)?(?:->|\u2192)/;
const ending = /:[ \t]*(?:(?:\.\.\.|pass)[ \t]*)?(?:#[^\r\n]*)?\s*$/;
/** A straight string, which stays as it is, a curly one, or a space that does not break. */
const parts =
  /"[^"\n]*"|'[^'\n]*'|[\u201c-\u201e]([^"\u201c-\u201e\n]*)[\u201c\u201d"]|[\u2018-\u201a]([^'\u2018-\u201a\n]*)[\u2018\u2019']|[\u00a0\u202f]/g;

const blanked = (text: string): string => text.replace(/[^\r\n]/g, " ");

/** The hint alone, with straight quotes, and with each character where it was. */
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
