/** One token of code. Chevrotain's own lexer cannot nest f-strings or recover from an open bracket. */
import type { Cursor } from "./cursor.js";
import { isStringPrefix, scanString } from "./scan-string.js";
import * as T from "./tokens.js";

/** CPython's limit. */
const maxBrackets = 200;

const asciiName = /\w*/y;
const digits = String.raw`\d+(?:_\d+)*`;
const numberPattern = new RegExp(
  String.raw`0x_?[\da-f]+(?:_[\da-f]+)*|0o_?[0-7]+(?:_[0-7]+)*|0b_?[01]+(?:_[01]+)*|` +
    String.raw`(?:${digits}(?:\.(?:${digits})?)?|\.${digits})(?:e[+-]?${digits})?j?`,
  "iy",
);
/** Python lets these touch a number, as in `1if x else 2`. */
const keywordAfterNumber = /and|else|for|i[fns]|not|or/y;
const symbolPattern = /\.\.\.|->|(?:\*\*|\/\/|<<|>>|[-+*/%@&|^<>=:])=?|!=|[~,;.()[\]{}]/y;
const closers: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

/** Skips spaces, a comment and escaped line ends, and stops at a line end that counts. */
export function skipBlanks(cursor: Cursor): void {
  for (;;) {
    const next = cursor.peek();
    if (next === " " || next === "\t" || next === "\f") {
      cursor.position++;
    } else if (next === "#") {
      cursor.position = cursor.lineEnd();
    } else if (next === "\\" && /[\r\n]/.test(cursor.peek(1))) {
      cursor.position++;
      cursor.skipNewline();
    } else {
      return;
    }
  }
}

export function scanToken(cursor: Cursor): void {
  const first = cursor.peek();
  if (isDigit(first) || (first === "." && isDigit(cursor.peek(1)))) return scanNumber(cursor);
  if (first === '"' || first === "'") return scanString(cursor, "");
  const end = nameEnd(cursor);
  if (end > cursor.position) return scanWord(cursor, end);
  scanSymbol(cursor);
}

function isDigit(character: string): boolean {
  return character >= "0" && character <= "9";
}

function nameEnd(cursor: Cursor): number {
  const end = cursor.endOf(asciiName);
  return cursor.text.charCodeAt(end) >= 0x80 ? cursor.endOf(/[_\p{XID_Start}]\p{XID_Continue}*/uy) : end;
}

function scanWord(cursor: Cursor, end: number): void {
  const word = cursor.text.slice(cursor.position, end);
  const next = cursor.text[end];
  if ((next === '"' || next === "'") && isStringPrefix(word)) return scanString(cursor, word);
  const keyword = T.keywords.get(word);
  if (keyword) cursor.emit(keyword, end, word);
  else cursor.emit(T.Name, end, /[^\w]/.test(word) ? word.normalize("NFKC") : word);
}

function scanNumber(cursor: Cursor): void {
  const end = cursor.endOf(numberPattern);
  const image = cursor.text.slice(cursor.position, end);
  const wordEnd = cursor.endOf(asciiName, end);
  if (wordEnd > end && cursor.endOf(keywordAfterNumber, end) === end) {
    cursor.reject("invalid number", wordEnd);
  } else if (/^0[0_]*[1-9][\d_]*$/.test(image)) cursor.reject("an integer cannot start with 0", end);
  else cursor.emit(T.NumberLiteral, end, image);
}

function scanSymbol(cursor: Cursor): void {
  const end = cursor.endOf(symbolPattern);
  const image = cursor.text.slice(cursor.position, end);
  const type = T.symbols.get(image);
  if (!type) return rejectCharacter(cursor);
  if (type === T.RightParen || type === T.RightBracket || type === T.RightBrace) {
    const open = cursor.brackets.at(-1);
    if (!open || open.tokenType === T.FieldStart) return cursor.reject(`\`${image}\` closes nothing`, end);
    cursor.brackets.pop();
    if (closers[open.image] !== image) {
      return cursor.reject(`\`${image}\` does not close \`${open.image}\``, end);
    }
  }
  const token = cursor.emit(type, end, image);
  if (T.bracketStep(token) > 0) openBracket(cursor, token);
}

export function openBracket(cursor: Cursor, token: T.Token): boolean {
  if (cursor.brackets.push(token) <= maxBrackets) return true;
  cursor.brackets.length = 0;
  cursor.position = token.startOffset;
  cursor.reject(`more than ${maxBrackets} brackets are open`, cursor.lineEnd());
  return false;
}

function rejectCharacter(cursor: Cursor): void {
  const code = cursor.text.codePointAt(cursor.position) ?? 0;
  const character = String.fromCodePoint(code);
  const hex = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = /[\p{C}\p{Z}]/u.test(character) ? hex : `\`${character}\` (${hex})`;
  const advice = /[\u2018\u2019\u201c\u201d]/.test(character) ? ": Python strings take straight quotes" : "";
  cursor.reject(`unexpected character ${shown}${advice}`, cursor.position + character.length);
}
