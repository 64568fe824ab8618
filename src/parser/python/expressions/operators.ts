import type { TokenType } from "chevrotain";
import type { Span } from "../../../schema/source.js";
import type { BinaryOperator, CompareOperator, Expression } from "../ast.js";
import { keywords, symbols } from "../tokens.js";

/** The levels say how tightly operators bind, loosest first. */
export const Level = { or: 1, and: 2, not: 3, comparison: 4, bitwise: 5, unary: 11, power: 12 } as const;

const spelled = (level: number, row: string): [TokenType | undefined, number][] =>
  row.split(" ").map((text) => [keywords.get(text) ?? symbols.get(text), level]);

export const infixLevels = new Map([
  ...["< <= > >= == != in is not", "|", "^", "&", "<< >>", "+ -", "* / // % @"].flatMap((row, index) =>
    spelled(Level.comparison + index, row),
  ),
  ...spelled(Level.or, "or"),
  ...spelled(Level.and, "and"),
  ...spelled(Level.power, "**"),
]);

/** Returns the loosest level that the right operand of an operator at this level can hold. */
export function operandLevel(level: number): number {
  return level === Level.power ? Level.unary : level + 1;
}

/** `chained` says that `left` is the same operation, unparenthesised, as in `a < b < c`. */
export function combine(
  left: Expression,
  operator: string,
  right: Expression,
  level: number,
  chained: boolean,
  { start, end }: Span,
): Expression {
  if (operator === "and" || operator === "or") {
    const operands = chained && left.kind === "Boolean" ? left.operands : [left];
    operands.push(right);
    return { kind: "Boolean", operator, operands, start, end };
  }
  if (level > Level.comparison) {
    return { kind: "Binary", operator: operator as BinaryOperator, left, right, start, end };
  }
  const chain = chained && left.kind === "Compare" ? left : { left, rest: [] };
  const rest: [CompareOperator, Expression][] = chain.rest;
  rest.push([operator as CompareOperator, right]);
  return { kind: "Compare", left: chain.left, rest, start, end };
}
