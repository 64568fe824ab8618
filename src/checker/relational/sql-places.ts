/** Finds where a piece of SQL is in the Python source that it came from. */
import { type Place, type Span, textOf } from "../../schema/source.js";

/** Outside the expression that gives the text, a piece counts as found only with this many of its neighbours. */
const leastContext = 12;

/** Counts the characters around a piece that the SQL and the source have alike. */
function sharedContext(sql: string, { start, end }: Span, source: string, offset: number): number {
  let [before, after] = [0, 0];
  const shift = offset - start;
  while (before < Math.min(start, 200) && sql[start - before - 1] === source[offset - before - 1]) before++;
  while (after < Math.min(sql.length - end, 200) && sql[end + after] === source[end + shift + after]) after++;
  return before + after;
}

/** Returns the offset in the file that fits a piece better than any other, if there is one. */
function search(sql: string, span: Span, written: Place): number | undefined {
  const { text } = written.source;
  const piece = sql.slice(span.start, span.end);
  const found: { offset: number; score: number }[] = [];
  for (let offset = text.indexOf(piece); piece && offset >= 0; offset = text.indexOf(piece, offset + 1)) {
    const isInside = offset >= written.start && offset < written.end;
    found.push({ offset, score: sharedContext(sql, span, text, offset) + (isInside ? leastContext - 1 : 0) });
  }
  const [best, next] = found.sort((a, b) => b.score - a.score);
  return best && best.score >= leastContext && best.score !== next?.score ? best.offset : undefined;
}

/** `written` is the expression that gives the text. What cannot be found gets the place of that whole expression. */
export function placesIn(sql: string, written: Place): (span: Span) => Place {
  const { source } = written;
  const inside = textOf(written).indexOf(sql);
  const shift = written.start + inside;
  if (inside >= 0) return ({ start, end }) => ({ source, start: start + shift, end: end + shift });

  // The text is in a variable, was put together, or has escapes.
  return (span) => {
    let found: Span | undefined;
    const locate = (): Span => {
      const start = search(sql, span, written);
      return start === undefined ? written : { start, end: start + span.end - span.start };
    };
    // Few of the places in a query are ever read, and a search for each would take quadratic time.
    return {
      source,
      get start() {
        return (found ??= locate()).start;
      },
      get end() {
        return (found ??= locate()).end;
      },
    };
  };
}
