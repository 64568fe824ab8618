import type { IOrAlt } from "chevrotain";
import type { Clause, Entry, Expression } from "../ast.js";
import { refuse } from "../errors.js";
import { numberLiteral, singleton } from "../literals.js";
import { Level } from "../operators.js";
import * as T from "../tokens.js";
import { checkTarget, checkUnstarred } from "../validate.js";
import type { Rule } from "./base.js";
import { StringGrammar } from "./strings.js";

export abstract class AtomGrammar extends StringGrammar {
  // atom: NAME | NUMBER | strings | 'None' | 'True' | 'False' | '...' | group | list | braces | MAGIC
  // Alternatives on the hot path are built once, not on every call.
  protected atoms: IOrAlt<Expression>[] = [
    { ALT: () => this.name() },
    { ALT: () => this.number() },
    { ALT: () => this.SUBRULE(this.strings) },
    { ALT: () => singleton(this.CONSUME(T.Singleton)) },
    { ALT: () => ({ kind: "Ellipsis", start: this.CONSUME(T.Ellipsis).startOffset, end: this.end() }) },
    { ALT: () => this.group() },
    { ALT: () => this.SUBRULE(this.list) },
    { ALT: () => this.SUBRULE(this.braces) },
    {
      ALT: () => ({ kind: "Magic", start: this.here(), text: this.CONSUME(T.Magic).image, end: this.end() }),
    },
  ];

  protected number(): Expression {
    const token = this.CONSUME(T.NumberLiteral);
    return this.ACTION(() => numberLiteral(token));
  }

  // group: '(' groupContent? ')'
  private group(): Expression {
    const start = this.CONSUME(T.LeftParen).startOffset;
    const content = this.OPTION8(() => this.SUBRULE(this.groupContent, { ARGS: [start] }));
    this.CONSUME(T.RightParen);
    return this.ACTION(() => {
      if (!content) return { kind: "Tuple", items: [], start, end: this.end() };
      checkUnstarred(content);
      // A tuple's or generator's own parentheses are part of it; any others are not.
      if (content.start === start) content.end = this.end();
      return content;
    });
  }

  // groupContent: yield | element clauses | element (',' element)* ','?
  protected groupContent: Rule<Expression, [start: number]> = this.rule("groupContent", (start: number) =>
    this.OR([
      {
        ALT: (): Expression => {
          const items = [this.SUBRULE(this.element)];
          const generator = this.comprehension("generator", null, items, start);
          if (generator) return generator;
          const tuple = this.moreItems(() => items.push(this.SUBRULE(this.element)));
          if (tuple) return { kind: "Tuple", items, start, end: this.end() };
          return items[0] as Expression;
        },
      },
      { ALT: () => this.SUBRULE(this.yield) },
    ]),
  );

  // yield: 'yield' ('from' expression | expressions)?
  protected yield: Rule<Expression> = this.rule("yield", () => {
    const start = this.CONSUME(T.Yield).startOffset;
    const result = this.OPTION(() =>
      this.OR([
        {
          ALT: (): Expression => {
            this.CONSUME(T.From);
            return { kind: "YieldFrom", value: this.SUBRULE(this.expression), start, end: this.end() };
          },
        },
        {
          ALT: (): Expression => ({
            kind: "Yield",
            value: this.SUBRULE(this.expressions),
            start,
            end: this.end(),
          }),
        },
      ]),
    );
    return result ?? { kind: "Yield", value: null, start, end: this.end() };
  });

  // expressions: starOrExpression (',' starOrExpression)* ','?
  protected expressions: Rule<Expression> = this.rule("expressions", () =>
    this.tupleOrItem(() => this.SUBRULE(this.starOrExpression)),
  );

  private starOrExpressions: IOrAlt<Expression>[] = [
    { ALT: () => this.SUBRULE(this.expression) },
    { ALT: () => this.starred(Level.bitwise) },
  ];

  // starOrExpression: expression | '*' operation
  protected starOrExpression: Rule<Expression> = this.rule("starOrExpression", () =>
    this.OR(this.starOrExpressions),
  );

  protected starred(level: number): Expression {
    const start = this.CONSUME(T.Star).startOffset;
    return {
      kind: "Starred",
      value: this.SUBRULE(this.operation, { ARGS: [level] }),
      start,
      end: this.end(),
    };
  }

  // list: '[' (element clauses | element (',' element)* ','?)? ']'
  private list: Rule<Expression> = this.rule("list", () => {
    const start = this.CONSUME(T.LeftBracket).startOffset;
    const items: Expression[] = [];
    const comprehension = this.OPTION(() => {
      items.push(this.SUBRULE(this.element));
      const found = this.comprehension("list", null, items, start);
      if (!found) this.moreItems(() => items.push(this.SUBRULE(this.element)));
      return found;
    });
    this.CONSUME(T.RightBracket);
    const end = this.end();
    return comprehension ? { ...comprehension, end } : { kind: "List", items, start, end };
  });

  // braces: '{' (entry clauses | entry (',' entry)* ','?)? '}', where a set's entries have no value
  private braces: Rule<Expression> = this.rule("braces", () => {
    const start = this.CONSUME(T.LeftBrace).startOffset;
    const entries: Entry[] = [];
    const items: Expression[] = [];
    const entry = (): unknown => this.SUBRULE(this.entry, { ARGS: [entries, items] });
    const comprehension = this.OPTION(() => {
      entry();
      const [first] = entries;
      const found = first
        ? this.comprehension("dict", first.key, [first.value], start)
        : this.comprehension("set", null, items, start);
      if (!found) this.moreItems(entry);
      return found;
    });
    this.CONSUME(T.RightBrace);
    const end = this.end();
    if (comprehension) return { ...comprehension, end };
    if (items[0] && entries[0]) refuse("expected `key: value`, as in the other entries", items[0]);
    return items.length > 0 ? { kind: "Set", items, start, end } : { kind: "Dict", entries, start, end };
  });

  // entry: '**' operation | element (':' expression)?
  private entry: Rule<void, [Entry[], Expression[]]> = this.rule(
    "entry",
    (entries: Entry[], items: Expression[]) => {
      this.OR([
        {
          ALT: () => {
            const start = this.here();
            const key = this.SUBRULE(this.element);
            const value = this.OPTION(() => {
              this.CONSUME(T.Colon);
              return this.SUBRULE(this.expression);
            });
            if (value && key.kind === "Named" && key.start === start) refuse("this needs parentheses", key);
            this.ACTION(() => (value ? entries.push({ key: checkUnstarred(key), value }) : items.push(key)));
          },
        },
        {
          ALT: () => {
            this.CONSUME(T.DoubleStar);
            const value = this.SUBRULE(this.operation, { ARGS: [Level.bitwise] });
            this.ACTION(() => entries.push({ key: null, value }));
          },
        },
      ]);
    },
  );

  /** `clause*`, at most once in a rule: the comprehension, if clauses follow the element just read. */
  protected comprehension(
    form: "list" | "set" | "dict" | "generator",
    key: Expression | null,
    [element]: Expression[],
    start: number,
  ): Expression | undefined {
    const clauses: Clause[] = [];
    this.MANY8(() => clauses.push(this.SUBRULE(this.clause)));
    if (this.RECORDING_PHASE || clauses.length === 0 || !element) return undefined;
    if (form === "dict" && !key) refuse("cannot unpack with `**` here", element);
    return {
      kind: "Comprehension",
      form,
      key,
      element: checkUnstarred(element),
      clauses,
      start,
      end: this.end(),
    };
  }

  // clause: 'async'? 'for' targets 'in' operation ('if' operation)*
  private clause: Rule<Clause> = this.rule("clause", () => {
    const async = this.OPTION(() => this.CONSUME(T.Async)) !== undefined;
    this.CONSUME(T.For);
    const target = this.SUBRULE(this.targets);
    this.CONSUME(T.In);
    const iterable = this.SUBRULE(this.operation, { ARGS: [Level.or] });
    const conditions: Expression[] = [];
    this.MANY(() => {
      this.CONSUME(T.If);
      // Python 3.8 allowed a bare lambda here.
      const isLambda = this.LA(1).tokenType === T.Lambda;
      conditions.push(
        isLambda ? this.SUBRULE(this.expression) : this.SUBRULE(this.operation, { ARGS: [Level.or] }),
      );
    });
    return { async, target, iterable, conditions };
  });

  // targets: target (',' target)* ','?
  protected targets: Rule<Expression> = this.rule("targets", () =>
    this.tupleOrItem(() => this.SUBRULE(this.target)),
  );

  // target: '*'? operation, stopping short of `in`
  protected target: Rule<Expression> = this.rule("target", () => {
    const target = this.OR([
      { ALT: () => this.SUBRULE(this.operation, { ARGS: [Level.bitwise] }) },
      { ALT: () => this.starred(Level.bitwise) },
    ]);
    return this.ACTION(() => checkTarget(target));
  });
}
