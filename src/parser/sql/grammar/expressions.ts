/** Operators and predicates. */
import type { IOrAlt, TokenType } from "chevrotain";
import { among, isOpen, isText, opensQuery, startsExpression, mayBeList, type Test } from "../ahead.js";
import { grouped, operatorOf } from "../precedence.js";
import * as T from "../tokens.js";
import type { Expression, Operation, Predicate } from "../tree.js";
import type { Rule } from "./base.js";
import { OperandGrammar } from "./operands.js";

const isConnective = among("AND OR");
const isShift = among("<< >> >>>");
/** A word can also be an alias, and `|` can start a step of a pipe. */
const hasOtherUse = among("AND OR DIV |");
const isQuantifier = among("ANY SOME ALL");

/** The keyword of each predicate, with a test of the token that it needs next. */
const predicates: Record<string, Test | undefined> = {
  BETWEEN: startsExpression,
  IN: isOpen,
  LIKE: startsExpression,
  ILIKE: startsExpression,
  RLIKE: startsExpression,
  REGEXP: startsExpression,
  IS: among("NOT NULL TRUE FALSE UNKNOWN DISTINCT"),
};

export abstract class ExpressionGrammar extends OperandGrammar {
  // namedExpression: expression alias?
  protected namedExpression: Rule<Expression> = this.rule("namedExpression", () =>
    this.aliased(0, this.read(this.expression)),
  );

  // expression: condition (('AND' | 'OR') condition)*
  protected expression: Rule<Expression> = this.rule("expression", () =>
    this.chain(this.condition, T.Name, isConnective),
  );

  // condition: ('NOT' | '!') condition | 'EXISTS' '(' query ')' | value predicate?
  private condition: Rule<Expression> = this.rule("condition", () => this.OR(this.conditions));

  private readonly conditions: IOrAlt<Expression>[] = [
    {
      GATE: () => this.sees("!") || this.seems("NOT", startsExpression),
      ALT: () => {
        const start = this.here();
        this.oneOf(1, { NOT: true, "!": true });
        const operand = this.leave(this.enter(), this.read(this.condition));
        return this.from(start, { kind: "unary", operator: "not", operand });
      },
    },
    {
      GATE: () => this.seems("EXISTS", opensQuery),
      ALT: () =>
        this.from(this.here(), {
          kind: "exists",
          query: this.take("EXISTS (") && this.closed(this.read(this.query)),
        }),
    },
    {
      ALT: () => {
        const operand = this.read(this.value);
        return this.when(0, this.atPredicate, () => this.readWith(this.predicate, operand)) ?? operand;
      },
    },
  ];

  // value: operand (OPERATOR operand)*
  protected value: Rule<Expression> = this.rule("value", () =>
    this.chain(this.operand, T.Operator, T.isOperator),
  );

  private readonly atPredicate = (): boolean => {
    const first = this.peek();
    const token = first.word === "NOT" && first.next.word !== "IS" ? first.next : first;
    return predicates[token.word]?.(token.next) === true && this.guess();
  };

  // predicate: 'NOT'? (between | membership | like) | test
  private predicate: Rule<Expression, [Expression]> = this.rule("predicate", (operand) => {
    const subject = { operand, negated: this.has(0, "NOT") };
    const forms = [this.between, this.membership, this.like, this.test];
    const predicate = this.leave(
      this.enter(),
      this.OR(forms.map((form) => ({ ALT: () => this.readWith(form, subject) }))),
    );
    return this.ACTION(() => this.from(operand.start, predicate));
  });

  // between: 'BETWEEN' value 'AND' value
  private between: Rule<Expression, [Predicate]> = this.rule("between", (subject) =>
    this.from(this.here(), {
      kind: "between",
      ...subject,
      lower: this.take("BETWEEN") && this.read(this.value),
      upper: this.take("AND") && this.read(this.value),
    }),
  );

  // membership: 'IN' '(' (query | expressions) ')'
  private membership: Rule<Expression, [Predicate]> = this.rule("membership", (subject) => {
    const start = this.here();
    const { next: open } = this.peek();
    this.take("IN (");
    // In `IN ((SELECT a))`, the query is the one item of a list.
    const isItem = (first: T.Token): boolean => isOpen(first) && first.after.word === ")";
    return this.closed(
      this.OR<Expression>([
        {
          GATE: () => !isItem(this.peek()) && opensQuery(open) && this.guess(!mayBeList(open)),
          ALT: () => this.from(start, { kind: "inQuery", ...subject, query: this.read(this.query) }),
        },
        { ALT: () => this.from(start, { kind: "in", ...subject, items: this.read(this.expressions) }) },
      ]),
    );
  });

  // like: ('LIKE' | 'ILIKE') (('ANY' | 'SOME' | 'ALL') '(' expressions ')' | value ('ESCAPE' text)?)
  //   | ('RLIKE' | 'REGEXP') value
  private like: Rule<Expression, [Predicate]> = this.rule("like", (subject) => {
    const start = this.here();
    const operator = this.oneOf(0, { LIKE: "like", ILIKE: "ilike", RLIKE: "rlike", REGEXP: "rlike" });
    const like = { kind: "like", ...subject, operator } as const;
    const several = (): Expression =>
      this.from(start, {
        ...like,
        quantifier: this.oneOf(1, { ANY: "any", SOME: "any", ALL: "all" }),
        patterns: this.bracketed(() => this.read(this.expressions)),
      });
    const one = (): Expression => {
      const patterns = [this.read(this.value)];
      const character = this.when(
        0,
        () => operator !== "rlike" && this.sees("ESCAPE", isText),
        () => this.take("ESCAPE") && this.read(this.text),
      );
      if (character !== undefined && character.length !== 1) this.object("ESCAPE takes one character", start);
      return this.from(start, { ...like, patterns, escape: character });
    };
    const atSeveral = (): boolean =>
      operator !== "rlike" &&
      isQuantifier(this.peek()) &&
      isOpen(this.peek().next) &&
      (this.peek().next.next.word === ")" || this.guess());
    return this.OR2([{ GATE: atSeveral, ALT: several }, { ALT: one }]);
  });

  // test: 'IS' 'NOT'? ('NULL' | 'TRUE' | 'FALSE' | 'UNKNOWN' | 'DISTINCT' 'FROM' value)
  private test: Rule<Expression, [Predicate]> = this.rule("test", (given) => {
    const start = this.here();
    const subject = { ...given, negated: this.take("IS") && this.has(0, "NOT") };
    const values = { NULL: "null", TRUE: "true", FALSE: "false", UNKNOWN: "unknown" } as const;
    const other = (): Expression => this.take("DISTINCT FROM") && this.read(this.value);
    return this.OR<Expression>([
      { ALT: () => this.from(start, { kind: "is", ...subject, value: this.oneOf(1, values) }) },
      { ALT: () => this.from(start, { kind: "distinctFrom", ...subject, other: other() }) },
    ]);
  });

  private atOperator(): boolean {
    const token = this.peek();
    return !hasOtherUse(token) || (startsExpression(token.next) && this.guess());
  }

  /** Reads `item (operator item)*`, and groups it by precedence. */
  private chain(item: Rule<Expression>, type: TokenType, isOperator: Test): Expression {
    const first = this.read(item);
    if (!this.RECORDING_PHASE && !isOperator(this.peek())) return first;
    const operations: Operation[] = [];
    const DEF = (): void => {
      const token = this.token(type);
      if (isShift(token)) this.isNew(`\`${token.word}\``);
      const operand = this.read(item);
      if (this.RECORDING_PHASE) return;
      operations.push({
        operator: operatorOf(token.word),
        operand,
        start: token.startOffset,
        end: token.endOffset,
      });
    };
    this.MANY({ GATE: () => isOperator(this.peek()) && this.atOperator(), DEF });
    return grouped(first, operations);
  }
}
