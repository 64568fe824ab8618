/** Scans string literals. An f-string or t-string is scanned as in Python 3.12: its fields hold ordinary tokens. */
import type { Cursor } from "./cursor.js";
import { openBracket, scanToken, skipBlanks } from "./scan-token.js";
import * as T from "./tokens.js";

interface Quoting {
  quote: string;
  raw: boolean;
}

export function isStringPrefix(word: string): boolean {
  return /^(?:[rubft]|r[bft]|[bft]r)$/i.test(word);
}

export function scanString(cursor: Cursor, prefix: string): void {
  const start = cursor.position;
  const mark = cursor.peek(prefix.length);
  const quote = cursor.text.startsWith(mark.repeat(3), start + prefix.length) ? mark.repeat(3) : mark;
  const bodyStart = start + prefix.length + quote.length;
  const tokens = cursor.tokens.length;
  const brackets = cursor.brackets.length;
  const interpolated = prefix !== "" && /[ft]/i.test(prefix);
  if (interpolated) {
    cursor.emit(T.InterpolationStart, bodyStart);
    if (scanParts(cursor, { quote, raw: /r/i.test(prefix) }, false)) {
      cursor.emit(T.InterpolationEnd, cursor.position + quote.length);
      return;
    }
    cursor.position = start;
    cursor.tokens.length = tokens;
    cursor.brackets.splice(brackets);
  }
  const end = plainEnd(cursor.text, bodyStart, quote);
  if (end === undefined) {
    // The rest of the line went into the string, and with it whatever closed the line's brackets.
    const lineStart = cursor.text.lastIndexOf("\n", start);
    while ((cursor.brackets.at(-1)?.startOffset ?? -1) > lineStart) cursor.brackets.pop();
    cursor.reject("this string is never closed", cursor.lineEnd());
  } else if (interpolated) {
    cursor.reject("the braces of this string do not pair up: write `{{` or `}}` for a brace itself", end);
  } else {
    cursor.emit(T.StringLiteral, end);
  }
}

function plainEnd(text: string, from: number, quote: string): number | undefined {
  const notable = quote.length === 1 ? /["'\\\r\n]/g : /"""|'''|\\/g;
  for (notable.lastIndex = from; notable.test(text);) {
    const end = notable.lastIndex;
    const last = text[end - 1];
    if (last === quote[0]) return end;
    if (last === "\\") notable.lastIndex += text.startsWith("\r\n", end) ? 2 : 1;
    else if (last === "\n" || last === "\r") break;
  }
  return undefined;
}

/** Scans up to the closing quote, or in a format spec up to the closing brace. Returns false if there is none. */
function scanParts(cursor: Cursor, quoting: Quoting, inSpec: boolean): boolean {
  const textType = quoting.raw ? T.RawText : T.Text;
  for (;;) {
    const end = textEnd(cursor, quoting);
    if (end > cursor.position) cursor.emit(textType, end);
    const next = cursor.peek();
    if (inSpec && quoting.quote.length === 1 && cursor.skipNewline()) return skipSpace(cursor) === "}";
    if (next !== "{" && next !== "}") return !inSpec && cursor.text.startsWith(quoting.quote, end);
    if (!inSpec && cursor.peek(1) === next) cursor.emit(textType, end + 2, next);
    else if (next === "}") return inSpec;
    else if (!scanField(cursor, quoting)) return false;
  }
}

function textEnd(cursor: Cursor, { quote, raw }: Quoting): number {
  const { text } = cursor;
  let index = cursor.position;
  for (; index < text.length; index++) {
    const character = text[index];
    if (character === "{" || character === "}" || text.startsWith(quote, index)) break;
    if (quote.length === 1 && (character === "\n" || character === "\r")) break;
    if (character !== "\\") continue;
    const escapeEnd = cursor.endOf(raw ? /\\(?:\r\n|[^{}])/y : /\\(?:N\{[\w -]*\}|\r\n|[^{}])/y, index);
    index = Math.max(index, escapeEnd - 1);
  }
  return index;
}

// field: '{' tokens '='? ('!' letter)? (':' parts)? '}'
function scanField(cursor: Cursor, quoting: Quoting): boolean {
  const open = cursor.emit(T.FieldStart, cursor.position + 1);
  if (!openBracket(cursor, open)) return false;
  const depth = cursor.brackets.length;
  for (;;) {
    const next = skipSpace(cursor);
    if (next === "" || cursor.brackets.length < depth) return false;
    const ends = next === "}" || next === ":" || ("=!".includes(next) && cursor.peek(1) !== "=");
    if (ends && cursor.brackets.length === depth) break;
    scanToken(cursor);
    if (cursor.tokens.at(-1)?.tokenType === T.Unreadable) return false;
  }
  if (cursor.peek() === "=") {
    const echo = cursor.emit(T.FieldEcho, cursor.position + 1);
    skipSpace(cursor);
    echo.image = withoutComments(cursor, open);
  }
  if (cursor.peek() === "!") {
    cursor.emit(T.FieldConversion, cursor.endOf(/!\w*/y));
    skipSpace(cursor);
  }
  if (cursor.peek() === ":") {
    cursor.emit(T.FieldSpec, cursor.position + 1);
    if (!scanParts(cursor, quoting, true)) return false;
  }
  if (cursor.peek() !== "}") return false;
  cursor.brackets.pop();
  cursor.emit(T.FieldEnd, cursor.position + 1);
  return true;
}

/** Skips blanks and line ends, and gives the character after them. */
function skipSpace(cursor: Cursor): string {
  do skipBlanks(cursor);
  while (cursor.skipNewline());
  return cursor.peek();
}

/** Returns the text of a field from its opening brace to the position. */
function withoutComments({ text, tokens, position }: Cursor, open: T.Token): string {
  const gap = (from: number, to: number): string => text.slice(from, to).replace(/#[^\r\n]*/g, "");
  let result = "";
  let from = open.endOffset;
  for (const token of tokens.slice(tokens.lastIndexOf(open) + 1)) {
    result += gap(from, token.startOffset) + text.slice(token.startOffset, token.endOffset);
    from = token.endOffset;
  }
  return (result + gap(from, position)).replace(/\r\n?/g, "\n");
}
