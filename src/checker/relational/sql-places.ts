/** Finds where a piece of SQL is in the Python source that it came from. */
import { type Place, type Span, textOf } from "../../schema/source.js";

function offsetsOf(text: string, piece: string): number[] {
  const offsets = [];
  for (let at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, at + 1)) offsets.push(at);
  return offsets;
}

/** `written` is the expression that gives the text. What cannot be found in it gets the place of the whole. */
export function placesIn(sql: string, written: Place): (span: Span) => Place {
  const source = textOf(written);
  const { source: file } = written;
  const shift = source.indexOf(sql);
  if (shift >= 0)
    return ({ start, end }) => ({
      source: file,
      start: written.start + shift + start,
      end: written.start + shift + end,
    });

  // The text was put together, or has escapes. A piece can still be told if the source has it just as often.
  return ({ start, end }) => {
    let found: number | undefined;
    const locate = (): number => {
      const piece = sql.slice(start, end);
      const [inSql, inSource] = [offsetsOf(sql, piece), offsetsOf(source, piece)];
      return (piece && inSql.length === inSource.length ? inSource[inSql.indexOf(start)] : undefined) ?? -1;
    };
    const offset = (): number => (found ??= locate());
    // Few of the places in a query are ever read, and a search for each would take quadratic time.
    return {
      source: file,
      get start() {
        return written.start + Math.max(offset(), 0);
      },
      get end() {
        return offset() < 0 ? written.end : written.start + offset() + end - start;
      },
    };
  };
}
