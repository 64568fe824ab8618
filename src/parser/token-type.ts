import { createToken, type TokenType } from "chevrotain";

/**
 * Adds a type to a vocabulary. Chevrotain's `createToken` would number it and link its categories at start-up,
 * which a parser does again when it is built. So no text may be scanned until its parser exists.
 */
export function addTokenType(vocabulary: TokenType[], label: string, categories: TokenType[]): TokenType {
  const name = `T${vocabulary.length}`;
  // A parser matches by category only if it is given at least one that is already linked.
  const mustLink = categories.length > 0 && !vocabulary.some(({ isParent }) => isParent);
  const type = mustLink
    ? createToken({ name, label, categories })
    : { name, LABEL: label, CATEGORIES: categories };
  vocabulary.push(type);
  return type;
}
