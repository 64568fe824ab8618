/** The grammar reads operators as flat lists. These group a list by precedence, in time that is linear in its length. */
import type { BinaryOperator, Expression, Operation, Query, Step } from "./tree.js";

/** The loosest come first. */
const levels = ["or", "and", "= != < <= > >= <=>", "|", "^", "&", "<< >> >>>", "+ - ||", "* / % div"];
const synonyms: Record<string, string | undefined> = { "==": "=", "<>": "!=", "!<": ">=", "!>": "<=" };
let levelOf: Map<string, number> | undefined;

export function operatorOf(word: string): BinaryOperator {
  return (synonyms[word] ?? word.toLowerCase()) as BinaryOperator;
}

function level({ operator }: Operation): number {
  levelOf ??= new Map(levels.flatMap((each, at) => each.split(" ").map((one) => [one, at])));
  return levelOf.get(operator) ?? 0;
}

export function grouped(first: Expression, operations: Operation[]): Expression {
  let at = 0;
  /** Extends an operand by the operators that follow it and bind more tightly than `outer`. */
  const extended = (operand: Expression, outer: number): Expression => {
    let left = operand;
    for (let next = operations[at]; next && level(next) > outer;) {
      const own = level(next);
      const rest: Operation[] = [];
      let { end } = left;
      for (; next && level(next) === own; next = operations[at]) {
        at++;
        next.operand = extended(next.operand, own);
        end = next.operand.end;
        rest.push(next);
      }
      left = { kind: "operators", first: left, rest, start: left.start, end };
    }
    return left;
  };
  return operations.length > 0 ? extended(first, -1) : first;
}

export function withSteps(input: Query, steps: Step[], kind: "steps" | "pipe" = "steps"): Query {
  const last = steps.at(-1);
  return last ? { kind, input, steps, start: input.start, end: last.end } : input;
}
