/**
 * The little of Spark SQL that we read, from the tokens of its DDL.
 *
 *     named:      `*` | expression (AS name)?
 *     expression: operand (comparison operand)?
 *     operand:    name (`.` name)* | CAST `(` operand AS type `)` | `-`? number | string
 */
import type { IToken } from "chevrotain";
import * as T from "../schemas/ddl-tokens.js";
import { Refusal } from "../schemas/refusal.js";

export type SqlExpression =
  | { kind: "column"; path: string[] }
  | { kind: "star" }
  | { kind: "string"; value: string }
  | { kind: "number"; text: string }
  | { kind: "cast"; operand: SqlExpression; type: string }
  | { kind: "comparison"; operator: string; left: SqlExpression; right: SqlExpression }
  | { kind: "alias"; operand: SqlExpression; name: string }
  /** This stands for any other expression, with the operands that it certainly has. */
  | { kind: "unread"; operands: SqlExpression[] };

const keywords = /^(?:true|false|null|not|distinct|interval|case)$/i;
const comparisons = new Map([
  ["=", "=="],
  ["<>", "!="],
  ...["==", "!=", "<", "<=", ">", ">="].map((each) => [each, each] as const),
]);

/** Returns no tokens if a quote or a comment is left open. */
function tokensOf(text: string): IToken[] {
  try {
    return T.scan(text, false);
  } catch (thrown) {
    if (thrown instanceof Refusal) return [];
    throw thrown;
  }
}

const isWord = (token: IToken | undefined, word: string): boolean => token?.image.toLowerCase() === word;
const isName = (token: IToken | undefined): token is IToken =>
  /^(?:[a-z_]\w*|`[^]+`)$/i.test(token?.image ?? "");

class Reader {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly IToken[],
  ) {}

  expression(): SqlExpression {
    const left = this.operand();
    if (left && this.at === this.tokens.length) return left;
    const operator = comparisons.get(this.adjacent(/^[=!<>]$/));
    const right = operator ? this.operand() : undefined;
    if (left && operator && right && this.at === this.tokens.length) {
      return { kind: "comparison", operator, left, right };
    }
    return { kind: "unread", operands: left && operator ? [left] : [] };
  }

  private operand(): SqlExpression | undefined {
    const first = this.tokens[this.at];
    if (this.atCast()) return this.cast();
    if (first?.tokenType === T.Text) return (this.at++, { kind: "string", value: T.textOf(first) });
    if (isName(first)) return keywords.test(first.image) ? undefined : this.column();
    const text = this.adjacent(/^(?:[-.]|\d+)$/);
    return /^-?\d+(?:\.\d+)?$/.test(text) ? { kind: "number", text } : undefined;
  }

  private column(): SqlExpression {
    const path = [T.nameOf(this.tokens[this.at++] as IToken)];
    while (this.tokens[this.at]?.tokenType === T.Dot && isName(this.tokens[this.at + 1])) {
      path.push(T.nameOf(this.tokens[this.at + 1] as IToken));
      this.at += 2;
    }
    return { kind: "column", path };
  }

  private atCast(): boolean {
    return isWord(this.tokens[this.at], "cast") && this.tokens[this.at + 1]?.tokenType === T.Open;
  }

  private cast(): SqlExpression | undefined {
    this.at += 2;
    const operand = this.atCast() ? undefined : this.operand();
    if (operand?.kind !== "column" || !isWord(this.tokens[this.at], "as")) return undefined;
    const start = T.spanOf(this.tokens[this.at++] as IToken).end;
    for (let depth = 1, token; (token = this.tokens[this.at++]);) {
      depth += token.tokenType === T.Open ? 1 : token.tokenType === T.Close ? -1 : 0;
      if (depth > 0) continue;
      const type = this.text.slice(start, token.startOffset).trim();
      return /^\w+(?:\([\d, ]*\))?$/.test(type) ? { kind: "cast", operand, type } : undefined;
    }
    return undefined;
  }

  /** The scanner splits `<=` and `1.5`. This joins the next tokens that match and have no space between them. */
  private adjacent(pattern: RegExp): string {
    const start = this.tokens[this.at]?.startOffset;
    let text = "";
    for (let token; (token = this.tokens[this.at]) && pattern.test(token.image); this.at++) {
      if (token.startOffset - text.length !== start) break;
      text += token.image;
    }
    return text;
  }
}

export function parseSqlExpression(text: string): SqlExpression {
  const tokens = tokensOf(text);
  const last = tokens.at(-1);
  if (tokens.length === 1 && last?.image === "*") return { kind: "star" };
  if (tokens.length < 3 || !isWord(tokens.at(-2), "as") || !isName(last)) {
    return new Reader(text, tokens).expression();
  }
  return { kind: "alias", operand: new Reader(text, tokens.slice(0, -2)).expression(), name: T.nameOf(last) };
}
