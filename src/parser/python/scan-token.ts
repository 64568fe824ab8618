/** Scans one token of code. Chevrotain's own lexer cannot nest f-strings or recover from an open bracket. */
import type { TokenType } from "chevrotain";
import type { Cursor } from "./cursor.js";
import { isStringPrefix, scanString } from "./scan-string.js";
import * as T from "./tokens.js";

/** This is CPython's limit. */
const maxBrackets = 200;

/** This table gives, by character code, 2 if an ASCII name can start with it, and 1 if it can only continue one. */
export const inNames = new Uint8Array(128).fill(1, 48, 58).fill(2, 65, 91).fill(2, 95, 96).fill(2, 97, 123);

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

/** This table has, by character code, the symbols that stand alone unless `=` follows. */
const shortSymbols = Array.from({ length: 128 }, (_, code) => {
  const text = String.fromCharCode(code);
  return "()[]{},:=".includes(text) ? T.symbols.get(text) : undefined;
});

/** Skips spaces, a comment and escaped line ends, and stops at a line end that counts. Says whether a token follows. */
export function skipBlanks(cursor: Cursor): boolean {
  const { text } = cursor;
  while (cursor.position < text.length) {
    const code = text.charCodeAt(cursor.position);
    if (code === 32 || code === 9 || code === 12) {
      cursor.position++;
    } else if (code === 35) {
      cursor.position = cursor.lineEnd();
    } else if (code === 92 && /[\r\n]/.test(cursor.peek(1))) {
      cursor.position++;
      cursor.skipNewline();
    } else {
      return code !== 10 && code !== 13;
    }
  }
  return false;
}

export function scanToken(cursor: Cursor): void {
  const { text, position } = cursor;
  const code = text.charCodeAt(position);
  if (code > 127 || inNames[code] === 2) return scanWord(cursor);
  if (code === 34 || code === 39) return scanString(cursor, "");
  const following = position + 1 < text.length ? text.charCodeAt(position + 1) : 0;
  if (inNames[code] === 1 || (code === 46 && following >= 48 && following <= 57)) return scanNumber(cursor);
  const short = code === 46 && following !== 46 ? T.Dot : following === 61 ? undefined : shortSymbols[code];
  const end = short ? position + 1 : cursor.endOf(symbolPattern);
  const image = text.slice(position, end);
  scanSymbol(cursor, short ?? T.symbols.get(image), image, end);
}

function scanWord(cursor: Cursor): void {
  const { text, position } = cursor;
  let end = position;
  let next = 0;
  while (end < text.length && (next = text.charCodeAt(end)) < 128 && inNames[next] !== 0) end++;
  if (next > 127) return scanWideWord(cursor);
  const word = text.slice(position, end);
  if ((next === 34 || next === 39) && isStringPrefix(word)) return scanString(cursor, word);
  cursor.emit((word.length <= 8 ? T.keywords.get(word) : undefined) ?? T.Name, end, word);
}

/** Scans a word that has or touches a character that is not ASCII. */
function scanWideWord(cursor: Cursor): void {
  const end = cursor.endOf(/[_\p{XID_Start}]\p{XID_Continue}*/uy);
  if (end === cursor.position) return rejectCharacter(cursor);
  const word = cursor.text.slice(cursor.position, end);
  cursor.emit(T.keywords.get(word) ?? T.Name, end, word.normalize("NFKC"));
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

function scanSymbol(cursor: Cursor, type: TokenType | undefined, image: string, end: number): void {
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
  if (type === T.LeftParen || type === T.LeftBracket || type === T.LeftBrace) openBracket(cursor, token);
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
