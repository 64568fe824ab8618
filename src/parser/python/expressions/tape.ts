/**
 * Expressions are read by recursive descent, in a chain of classes: tape, strings, atoms, signatures, expressions.
 * They hold nine tokens in ten, and each would pass through half a dozen of Chevrotain's rules.
 */
import type { TokenType } from "chevrotain";
import type { Expression, Name } from "../ast.js";
import { Unexpected } from "../errors.js";
import * as T from "../tokens.js";

export abstract class Tape {
  /** The tokens end in a `Newline`, which no expression takes, so there is always a next one. */
  private tokens: readonly T.Token[] = [];
  /** The index of the next token. */
  index = 0;
  /** The next token, and its type. */
  protected token = T.makeToken(T.Newline, "", 0, 0);
  protected type = T.Newline;
  /** The offset at which the last token ended. */
  protected end = 0;

  abstract expression(): Expression;
  /** Reads operators that bind at least as tightly as the given level. */
  protected abstract operation(level: number): Expression;
  /** Reads an expression, `name := expression` or `*expression`. */
  abstract element(starredLevel?: number): Expression;

  load(tokens: readonly T.Token[], index: number): this {
    this.tokens = tokens;
    this.index = index;
    this.token = tokens[index] ?? this.token;
    this.type = this.token.tokenType;
    return this;
  }

  protected take(): T.Token {
    const { token } = this;
    this.end = token.endOffset;
    this.token = this.tokens[++this.index] as T.Token;
    this.type = this.token.tokenType;
    return token;
  }

  protected takes(type: TokenType): boolean {
    if (this.type !== type) return false;
    this.take();
    return true;
  }

  protected expect(type: TokenType): T.Token {
    if (this.type !== type) throw new Unexpected(this.token, type.LABEL);
    return this.take();
  }

  protected name(): Name {
    const { image, startOffset, endOffset } = this.expect(T.Name);
    return { kind: "Name", id: image, start: startOffset, end: endOffset };
  }

  protected atExpression(): boolean {
    return T.expressionStarts.has(this.type);
  }

  protected atElement(): boolean {
    return this.type === T.Star || T.expressionStarts.has(this.type);
  }
}
