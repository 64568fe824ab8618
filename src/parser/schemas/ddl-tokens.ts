import { createTokenInstance, type IToken, type TokenType } from "chevrotain";
import type { Span } from "../../schema/source.js";
import { readsAsNumber } from "../../schema/text.js";
import { deepestType } from "../../schema/types.js";
import { addTokenType } from "../token-type.js";
import { Refusal, tooDeep } from "./refusal.js";

export const vocabulary: TokenType[] = [];
const spelled = new Map<string, TokenType>();

function token(label: string, ...categories: TokenType[]): TokenType {
  return addTokenType(vocabulary, label, categories);
}

function exactly(text: string, ...categories: TokenType[]): TokenType {
  const type = token(`\`${text}\``, ...categories);
  spelled.set(text, type);
  return type;
}

export const Name = token("a name");
export const Word = token("a type", Name);
export const Negation = token("`NOT`");
export const Unit = token("a unit of time", Word);
export const Zoned = token("`WITH`", Word);
export const Parameter = token("a number");
const Backticked = token("a name", Name);
export const Digits = token("a number", Parameter);
export const Text = token("a quoted string");
export const Other = token("");

// Spark reserves none of its keywords here: each can also name a column.
export const ArrayWord = exactly("ARRAY", Word);
export const MapWord = exactly("MAP", Word);
export const StructWord = exactly("STRUCT", Word);
export const Interval = exactly("INTERVAL", Word);
export const To = exactly("TO", Word);
export const Null = exactly("NULL", Word);
export const Comment = exactly("COMMENT", Word);
export const Collate = exactly("COLLATE", Word);
export const Local = exactly("LOCAL", Word);
export const Time = exactly("TIME", Word);
export const Zone = exactly("ZONE", Word);
exactly("ANY", Word, Parameter);
exactly("NOT", Word, Negation);
exactly("!", Negation);
for (const word of ["WITH", "WITHOUT"]) spelled.set(word, Zoned);
for (const word of ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"]) spelled.set(word, Unit);

export const Less = exactly("<");
export const Greater = exactly(">");
export const Open = exactly("(");
export const Close = exactly(")");
export const Comma = exactly(",");
export const Colon = exactly(":");
export const Dot = exactly(".");

/** `endOffset` is exclusive, as in the Python scanner. */
export function spanOf({ startOffset, endOffset = startOffset }: IToken): Span {
  return { start: startOffset, end: endOffset };
}

/** `doubledQuotes` says whether `''` inside a string is a quote, as it is from Spark 4 on. */
export function scan(text: string, doubledQuotes: boolean): IToken[] {
  const tokens: IToken[] = [];
  const start = /\s+|--[^\r\n]*|\/\*(?!\+)|[rR]?["']|`|\w+|[^]/uy;
  let depth = 0;
  for (let match = start.exec(text); match; match = start.exec(text)) {
    const [first] = match;
    const { index } = match;
    const quoted = /["'`]$/.test(first) && !first.startsWith("--");
    if (first === "/*") start.lastIndex = commentEnd(text, index);
    else if (quoted) start.lastIndex = quoteEnd(text, index, first, doubledQuotes);
    if (/^(?:\s|--|\/\*)/.test(first)) continue;
    const end = start.lastIndex;
    const type = quoted ? (first === "`" ? Backticked : Text) : typeOf(first);
    depth += type === Less ? 1 : type === Greater ? -1 : 0;
    if (depth > deepestType) throw tooDeep({ start: index, end });
    tokens.push(createTokenInstance(type, text.slice(index, end), index, end, NaN, NaN, NaN, NaN));
  }
  return tokens;
}

function typeOf(image: string): TokenType {
  if (/^\d+$/.test(image)) return Digits;
  if (readsAsNumber(image)) return Other;
  const isWord = /^\w/.test(image);
  return spelled.get(isWord ? image.toUpperCase() : image) ?? (isWord ? Word : Other);
}

/** Comments nest. */
export function commentEnd(text: string, start: number): number {
  const marks = /\/\*(?!\+)|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  throw new Refusal("this comment is never closed", { start, end: start + 2 });
}

export function quoteEnd(text: string, start: number, opening: string, doubledQuotes: boolean): number {
  const quote = opening.slice(-1);
  const escapes = opening !== "`" && opening === quote;
  const doubles = opening === "`" || (escapes && doubledQuotes);
  for (let at = start + opening.length; at < text.length; at++) {
    if (escapes && text[at] === "\\") at++;
    else if (text[at] === quote && !(doubles && text[++at] === quote)) return doubles ? at : at + 1;
  }
  throw new Refusal("this quote is never closed", { start, end: start + opening.length });
}

const escaped: Record<string, string | undefined> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

export function textOf({ image }: IToken): string {
  const quote = image.slice(-1);
  if (!image.startsWith(quote)) return image.slice(2, -1);
  const pattern = /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|([01][0-7]{2})|([^]))|''|""/g;
  return image
    .slice(1, -1)
    .replace(pattern, (whole, short?: string, long?: string, octal?: string, other?: string) => {
      if (other) return escaped[other] ?? other;
      const code = octal ?? short ?? long;
      if (code) return String.fromCodePoint(parseInt(code, octal ? 8 : 16));
      return whole === quote + quote ? quote : whole;
    });
}

export function nameOf({ image, tokenType }: IToken): string {
  return tokenType === Backticked ? image.slice(1, -1).replaceAll("``", "`") : image;
}
