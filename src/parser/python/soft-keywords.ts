/** Settles the tokens whose meaning depends on the rest of their line, which keeps the grammar LL(1). */
import * as T from "./tokens.js";

/** Retags the line that begins at `first`, and says whether it opens a `match` block. */
export function resolveSoftKeywords(tokens: T.Token[], first: number, amongCases: boolean): boolean {
  for (let index = first; index < tokens.length - 1; index++) {
    const token = tokens[index] as T.Token;
    const next = tokens[index + 1] as T.Token;
    // Two names stand side by side nowhere else.
    if (token.tokenType === T.Name && next.tokenType === T.Name && token.image === "type") {
      T.retag(token, T.Type);
    }
    if (token.tokenType === T.With && enclosesItems(tokens, index + 1)) T.retag(next, T.ItemsStart);
  }
  const head = tokens[first];
  if (head && amongCases && isWord(head, "case")) T.retag(head, T.Case);
  // No simple statement ends in a colon.
  if (!head || !isWord(head, "match") || tokens.at(-1)?.tokenType !== T.Colon) return false;
  T.retag(head, T.Match);
  return true;
}

function isWord(token: T.Token, word: string): boolean {
  return token.tokenType === T.Name && token.image === word;
}

/** Tells `with (a, b as c):` from `with (a, b) as c:` and `with (x for x in y):`. */
function enclosesItems(tokens: T.Token[], open: number): boolean {
  if (tokens[open]?.tokenType !== T.LeftParen) return false;
  let depth = 1;
  for (let index = open + 1; index < tokens.length; index++) {
    const token = tokens[index] as T.Token;
    const type = token.tokenType;
    depth += T.bracketStep(token);
    if (depth === 0) return index > open + 1 && tokens[index + 1]?.tokenType === T.Colon;
    if (depth > 1) continue;
    const startsItem = index === open + 1 || tokens[index - 1]?.tokenType === T.Comma;
    if (type === T.For || type === T.Walrus || type === T.Yield || (type === T.Star && startsItem)) {
      return false;
    }
  }
  return false;
}
