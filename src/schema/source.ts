/** A half-open range of UTF-16 offsets. */
export interface Span {
  start: number;
  end: number;
}

/** A span, with the text that it is a span of. */
export interface Place extends Span {
  source: Source;
}

/** A place as people count it: from 1, with columns in Unicode code points and the end exclusive. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export class Source {
  private starts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  lineAt(offset: number): number {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** The text of a line, without its line end. */
  lineText(line: number): string {
    const starts = this.lineStarts();
    return this.text.slice(starts[line - 1], starts[line]).replace(/\r?\n$|\r$/, "");
  }

  locate({ start, end }: Span): Location {
    const line = this.lineAt(start);
    const endLine = this.lineAt(end);
    return {
      file: this.file,
      line,
      column: this.columnAt(start, line),
      endLine,
      endColumn: this.columnAt(end, endLine),
    };
  }

  /** The reverse of `locate`, for one end. */
  offsetAt(line: number, column: number): number {
    const start = this.lineStarts()[line - 1] ?? this.text.length;
    return start + [...this.text.slice(start, start + 2 * column)].slice(0, column - 1).join("").length;
  }

  private columnAt(offset: number, line: number): number {
    const before = this.text.slice(this.lineStarts()[line - 1], offset);
    return before.length - (before.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0) + 1;
  }

  private lineStarts(): number[] {
    this.starts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.starts;
  }
}

export function textOf({ source, start, end }: Place): string {
  return source.text.slice(start, end);
}

export function contains(outer: Place, inner: Place): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;
}
