import type { TokenType } from "chevrotain";
import { parserLimits, TooLarge } from "./limits.js";
import { makeToken, type Token, Unreadable } from "./tokens.js";

const lineRest = /[^\r\n]*/y;

/** A position in the text, and the tokens found before it. */
export class Cursor {
  readonly tokens: Token[] = [];
  /** The brackets that are open, f-string fields included. */
  readonly brackets: Token[] = [];
  position = 0;
  /** These counts include text that is scanned a second time. */
  private emitted = 0;
  private rejected = 0;

  constructor(readonly text: string) {}

  /** Returns the character at the position, or the empty string at the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.position + ahead);
  }

  /** Returns where a sticky pattern's match ends, or the starting position if it does not match. */
  endOf(pattern: RegExp, from = this.position): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : from;
  }

  lineEnd(): number {
    return this.endOf(lineRest);
  }

  /** Steps over a line end, and says whether there was one. */
  skipNewline(): boolean {
    const from = this.position;
    if (this.peek() === "\r") this.position++;
    if (this.peek() === "\n") this.position++;
    return this.position > from;
  }

  emit(type: TokenType, end: number, image = this.text.slice(this.position, end)): Token {
    const token = makeToken(type, image, this.position, end);
    if (++this.emitted > parserLimits.tokens) throw new TooLarge("tokens", this.position);
    this.tokens.push(token);
    this.position = end;
    return token;
  }

  reject(message: string, end: number): void {
    const most = parserLimits["syntax errors"];
    // Many of the rejected tokens may have been dropped when the same text was scanned again.
    if (++this.rejected > 2 * most) {
      this.rejected = this.tokens.filter(({ tokenType }) => tokenType === Unreadable).length;
      if (this.rejected > most) throw new TooLarge("syntax errors", this.position);
    }
    this.emit(Unreadable, end, message);
  }
}
