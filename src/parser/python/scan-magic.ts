/** Scans IPython's `%magic`, `!shell` and `help?`, alone on a line or as the value of an assignment. */
import type { Cursor } from "./cursor.js";
import * as T from "./tokens.js";

/** `%time` runs the rest of its line as usual. */
const timing = /%time[ \t]+(?![-\s])/y;
const command = /(?:[%!?]|[\w.*]+\?\??[ \t]*(?![^\r\n]))(?:\\(?:\r\n?|\n)|[^\r\n])*/y;

/** Says whether it has read anything. `first` is the index of the line's first token. */
export function scanMagic(cursor: Cursor, first: number): boolean {
  const { tokens, brackets, position } = cursor;
  const isValue = brackets.length === 0 && tokens.at(-1)?.tokenType === T.Equals;
  if (tokens.length > first && !isValue) return false;
  cursor.position = cursor.endOf(timing);
  const end = cursor.endOf(command);
  if (end > cursor.position) cursor.emit(T.Magic, end);
  return cursor.position > position;
}
