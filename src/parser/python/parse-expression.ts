import type { Expression, ParseError } from "./ast.js";
import { toLimitError, toParseError } from "./errors.js";
import { Expressions } from "./expressions/expressions.js";
import { unpasted } from "./pasted.js";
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
