import type { IOrAlt } from "chevrotain";
import type { Call, Expression, Parameter, UnaryOperator } from "../ast.js";
import { refuse, spanOf } from "../errors.js";
import { combine, infixLevel, Level, operandLevel } from "../operators.js";
import * as T from "../tokens.js";
import {
  assignRoles,
  bareName,
  checkArgumentOrder,
  checkUnstarred,
  type ParameterItem,
} from "../validate.js";
import { AtomGrammar } from "./atoms.js";
import type { Rule } from "./base.js";

type Arguments = Pick<Call, "args" | "keywords">;

export abstract class ExpressionGrammar extends AtomGrammar {
  private assignedValues: IOrAlt<Expression>[] = [
    { ALT: () => this.SUBRULE(this.expressions) },
    { ALT: () => this.SUBRULE(this.yield) },
  ];

  // assignedValue: expressions | yield
  protected assignedValue: Rule<Expression> = this.rule("assignedValue", () => this.OR(this.assignedValues));

  // element: named | '*' operation
  protected element: Rule<Expression, [starredLevel?: number]> = this.rule("element", (level?: number) =>
    this.OR([{ ALT: () => this.named() }, { ALT: () => this.starred(level ?? Level.bitwise) }]),
  );

  // named: expression (':=' expression)?
  protected named(): Expression {
    const start = this.here();
    const left = this.SUBRULE(this.expression);
    const named = this.OPTION7((): Expression => {
      this.CONSUME(T.Walrus);
      const target = this.ACTION(() => bareName(left, start, ":="));
      return { kind: "Named", target, value: this.SUBRULE(this.expression), start, end: this.end() };
    });
    return named ?? left;
  }

  private expressionForms: IOrAlt<Expression>[] = [
    { ALT: () => this.conditional() },
    { ALT: () => this.SUBRULE(this.lambda) },
  ];

  // expression: conditional | lambda
  protected expression: Rule<Expression> = this.rule("expression", () => this.OR(this.expressionForms));

  // conditional: operation ('if' operation 'else' expression)?
  private conditional(): Expression {
    const start = this.here();
    const whenTrue = this.SUBRULE(this.operation, { ARGS: [Level.or] });
    const conditional = this.OPTION((): Expression => {
      this.CONSUME(T.If);
      const test = this.SUBRULE(this.operation, { ARGS: [Level.or] });
      this.CONSUME(T.Else);
      return {
        kind: "Conditional",
        test,
        whenTrue,
        whenFalse: this.SUBRULE(this.expression),
        start,
        end: this.end(),
      };
    });
    return conditional ?? whenTrue;
  }

  // lambda: 'lambda' parameters ':' expression
  private lambda: Rule<Expression> = this.rule("lambda", () => {
    const start = this.CONSUME(T.Lambda).startOffset;
    const parameters = this.SUBRULE(this.parameters, { ARGS: [false] });
    this.CONSUME(T.Colon);
    return { kind: "Lambda", parameters, body: this.SUBRULE(this.expression), start, end: this.end() };
  });

  // operation: operand (INFIX operation)*, by precedence climbing
  protected operation: Rule<Expression, [level: number]> = this.rule("operation", (level: number) => {
    const start = this.here();
    if (level > Level.not && this.LA(1).tokenType === T.Not) {
      refuse("`not` needs parentheses here", spanOf(this.LA(1)));
    }
    let left = this.OR(this.operands);
    let previous = 0;
    this.MANY({
      GATE: () => infixLevel(this.LA(1)) >= level,
      DEF: () => {
        const current = infixLevel(this.LA(1));
        const operator = this.SUBRULE(this.infix);
        const right = this.SUBRULE(this.operation, { ARGS: [operandLevel(current)] });
        left = this.ACTION(() =>
          combine(left, operator, right, current === previous, { start, end: this.end() }),
        );
        previous = current;
      },
    });
    return left;
  });

  // infix: 'not' 'in' | 'is' 'not'? | INFIX
  private infix: Rule<string> = this.rule("infix", () => {
    const { tokenType, image } = this.CONSUME(T.Infix);
    if (tokenType === T.Not) return `not ${this.CONSUME(T.In).image}`;
    return tokenType === T.Is && this.LA(1).tokenType === T.Not ? `is ${this.CONSUME(T.Not).image}` : image;
  });

  // operand: primary | PREFIX operation | 'await' operand
  private operands: IOrAlt<Expression>[] = [
    { ALT: () => this.primary() },
    {
      ALT: () => {
        const { image, startOffset: start } = this.CONSUME(T.Prefix);
        const operand = this.SUBRULE(this.operation, { ARGS: [image === "not" ? Level.not : Level.unary] });
        return { kind: "Unary", operator: image as UnaryOperator, operand, start, end: this.end() };
      },
    },
    {
      ALT: () => {
        const start = this.CONSUME(T.Await).startOffset;
        return { kind: "Await", value: this.SUBRULE(this.awaited), start, end: this.end() };
      },
    },
  ];

  private awaited: Rule<Expression> = this.rule("awaited", () => this.primary());

  // primary: atom trailer*
  private primary(): Expression {
    const start = this.here();
    let value = this.OR2(this.atoms);
    this.MANY2(() => {
      value = this.SUBRULE(this.trailer, { ARGS: [value, start] });
    });
    return value;
  }

  // trailer: '.' NAME | arguments | '[' slice (',' slice)* ','? ']'
  private trailer: Rule<Expression, [Expression, number]> = this.rule(
    "trailer",
    (value: Expression, start: number) =>
      this.OR([
        {
          ALT: (): Expression => {
            this.CONSUME(T.Dot);
            return { kind: "Attribute", value, name: this.CONSUME(T.Name).image, start, end: this.end() };
          },
        },
        {
          ALT: (): Expression => {
            const { args, keywords } = this.argumentList();
            return { kind: "Call", callee: value, args, keywords, start, end: this.end() };
          },
        },
        {
          ALT: (): Expression => {
            this.CONSUME(T.LeftBracket);
            let index = this.SUBRULE(this.slices);
            if (index.kind === "Starred") {
              index = { kind: "Tuple", items: [index], start: index.start, end: index.end };
            }
            this.CONSUME(T.RightBracket);
            return { kind: "Subscript", value, index, start, end: this.end() };
          },
        },
      ]),
  );

  private slices: Rule<Expression> = this.rule("slices", () =>
    this.tupleOrItem(() => this.SUBRULE(this.slice)),
  );

  // slice: element | element? bounds
  private slice: Rule<Expression> = this.rule("slice", () => {
    const start = this.here();
    return this.OR([
      {
        ALT: () => {
          const lower = this.SUBRULE(this.element, { ARGS: [Level.or] });
          return this.OPTION(() => this.SUBRULE(this.bounds, { ARGS: [lower, start] })) ?? lower;
        },
      },
      { ALT: () => this.SUBRULE(this.bounds, { ARGS: [null, start] }) },
    ]);
  });

  // bounds: ':' expression? (':' expression?)?
  private bounds: Rule<Expression, [Expression | null, number]> = this.rule(
    "bounds",
    (lower: Expression | null, start: number) => {
      if (lower && checkUnstarred(lower).kind === "Named" && lower.start === start) {
        refuse("this needs parentheses", lower);
      }
      this.CONSUME(T.Colon);
      const upper = this.OPTION(() => this.SUBRULE(this.expression)) ?? null;
      const step = this.OPTION2(() => {
        this.CONSUME(T.Colon);
        return this.OPTION3(() => this.SUBRULE(this.expression));
      });
      return { kind: "Slice", lower, upper, step: step ?? null, start, end: this.end() };
    },
  );

  // arguments: '(' (argument clause+ | argument (',' argument)* ','?)? ')'
  protected argumentList(): Arguments {
    const start = this.CONSUME(T.LeftParen).startOffset;
    const found: Arguments = { args: [], keywords: [] };
    const argument = (): unknown => this.SUBRULE(this.argument, { ARGS: [found] });
    const generator = this.OPTION8(() => {
      argument();
      const sole = found.keywords.length === 0 && this.comprehension("generator", null, found.args, start);
      if (!sole) this.moreItems(argument);
      return sole;
    });
    this.CONSUME(T.RightParen);
    if (generator) found.args = [{ ...generator, end: this.end() }];
    return found;
  }

  // argument: named | NAME '=' expression | '*' expression | '**' expression
  private argument: Rule<void, [Arguments]> = this.rule("argument", (found: Arguments) => {
    const start = this.here();
    const positional = (value: Expression): void =>
      this.ACTION(() => {
        checkArgumentOrder(value, found.keywords);
        found.args.push(value);
      });
    const keyword = (name: string | null): void => {
      const value = this.SUBRULE(this.expression);
      this.ACTION(() => found.keywords.push({ name, value }));
    };
    this.OR([
      {
        ALT: () => {
          const first = this.named();
          const named = this.OPTION(() => {
            this.CONSUME(T.Equals);
            keyword(this.ACTION(() => bareName(first, start, "=").id));
            return true;
          });
          if (!named) positional(first);
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Star);
          positional({ kind: "Starred", value: this.SUBRULE(this.expression), start, end: this.end() });
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.DoubleStar);
          keyword(null);
        },
      },
    ]);
  });

  // parameters: (parameter (',' parameter)* ','?)?
  protected parameters: Rule<Parameter[], [annotated: boolean]> = this.rule(
    "parameters",
    (annotated: boolean) => {
      const items = this.OPTION(() =>
        this.commaList(() => this.SUBRULE(this.parameter, { ARGS: [annotated] })),
      );
      return this.ACTION(() => assignRoles(items ?? []));
    },
  );

  // parameter: declared ('=' expression)? | '/' | '*' declared? | '**' declared
  private parameter: Rule<ParameterItem, [annotated: boolean]> = this.rule(
    "parameter",
    (annotated: boolean) => {
      const declared = (role: Parameter["role"]): Parameter =>
        this.SUBRULE(this.declared, { ARGS: [role, annotated] });
      return this.OR<ParameterItem>([
        {
          ALT: () => {
            const parameter = declared("either");
            const value = this.OPTION(() => {
              this.CONSUME(T.Equals);
              return this.SUBRULE(this.expression);
            });
            return value ? { ...parameter, default: value } : parameter;
          },
        },
        { ALT: () => ({ role: "/", ...spanOf(this.CONSUME(T.Slash)) }) },
        {
          ALT: () => {
            const star = this.CONSUME(T.Star);
            return this.OPTION2(() => declared("rest")) ?? { role: "*", ...spanOf(star) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(T.DoubleStar);
            return declared("keywords");
          },
        },
      ]);
    },
  );

  // declared: NAME (':' starOrExpression)?
  private declared: Rule<Parameter, [Parameter["role"], boolean]> = this.rule(
    "declared",
    (role: Parameter["role"], annotated: boolean) => {
      const { id: name, start } = this.name();
      const annotation = this.OPTION({
        GATE: () => annotated,
        DEF: () => {
          this.CONSUME(T.Colon);
          return this.SUBRULE(this.starOrExpression);
        },
      });
      if (annotation && role !== "rest") checkUnstarred(annotation);
      return { role, name, annotation: annotation ?? null, default: null, start, end: this.end() };
    },
  );
}
