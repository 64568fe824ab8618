import type { Expression, Pattern } from "../ast.js";
import { refuse } from "../errors.js";
import { numberLiteral, singleton } from "../literals.js";
import * as T from "../tokens.js";
import { BaseGrammar, type Rule } from "./base.js";

/** Each rule adds what it finds to the pattern that it is given. */
type PatternRule = Rule<void, [Pattern]>;

export abstract class PatternGrammar extends BaseGrammar {
  // patterns: starOrPattern (',' starOrPattern)* ','?
  protected patterns: PatternRule = this.rule("patterns", (found: Pattern) => {
    this.commaList(() => this.SUBRULE(this.starOrPattern, { ARGS: [found] }));
  });

  // starOrPattern: pattern | '*' NAME
  private starOrPattern: PatternRule = this.rule("starOrPattern", (found: Pattern) => {
    this.OR([
      { ALT: () => this.SUBRULE(this.pattern, { ARGS: [found] }) },
      { ALT: () => this.captureAfter(T.Star, found) },
    ]);
  });

  // pattern: closedPattern ('|' closedPattern)* ('as' NAME)?
  private pattern: PatternRule = this.rule("pattern", (found: Pattern) => {
    this.AT_LEAST_ONE_SEP({ SEP: T.Bar, DEF: () => this.SUBRULE(this.closedPattern, { ARGS: [found] }) });
    this.OPTION(() => this.captureAfter(T.As, found));
  });

  // closedPattern: literal | dotted classArguments? | '(' patterns? ')' | '[' patterns? ']' | mapping
  private closedPattern: PatternRule = this.rule("closedPattern", (found: Pattern) => {
    const patterns = (): void => this.SUBRULE(this.patterns, { ARGS: [found] });
    const mapping = (): unknown => this.commaList(() => this.SUBRULE(this.mappingItem, { ARGS: [found] }));
    this.OR([
      { ALT: () => this.record(found, this.SUBRULE(this.literal)) },
      {
        ALT: () => {
          const value = this.SUBRULE(this.dotted);
          const isClass = this.OPTION(() => {
            this.SUBRULE(this.classArguments, { ARGS: [found] });
            return true;
          });
          if (isClass) this.ACTION(() => found.values.push(value));
          else this.record(found, value);
        },
      },
      { ALT: () => this.enclosed(2, T.LeftParen, patterns, T.RightParen) },
      { ALT: () => this.enclosed(3, T.LeftBracket, patterns, T.RightBracket) },
      { ALT: () => this.enclosed(4, T.LeftBrace, mapping, T.RightBrace) },
    ]);
  });

  // classArguments: '(' (classArgument (',' classArgument)* ','?)? ')', classArgument: (NAME '=')? pattern
  private classArguments: PatternRule = this.rule("classArguments", (found: Pattern) => {
    const argument = (): void => {
      if (this.LA(2).tokenType === T.Equals) {
        this.CONSUME(T.Name);
        this.CONSUME(T.Equals);
      }
      this.SUBRULE(this.pattern, { ARGS: [found] });
    };
    this.enclosed(0, T.LeftParen, () => this.commaList(argument), T.RightParen);
  });

  // mappingItem: (literal | dotted) ':' pattern | '**' NAME
  private mappingItem: PatternRule = this.rule("mappingItem", (found: Pattern) => {
    const entry = (): void => {
      const key = this.OR2([
        { ALT: () => this.SUBRULE(this.literal) },
        { ALT: () => this.SUBRULE(this.dotted) },
      ]);
      if (key.kind === "Name") refuse("the key of a pattern is a literal or a dotted name", key);
      this.record(found, key);
      this.CONSUME(T.Colon);
      this.SUBRULE(this.pattern, { ARGS: [found] });
    };
    this.OR([{ ALT: entry }, { ALT: () => this.captureAfter(T.DoubleStar, found) }]);
  });

  // literal: strings | 'None' | 'True' | 'False' | signedNumber
  private literal: Rule<Expression> = this.rule("literal", () =>
    this.OR([
      { ALT: () => this.SUBRULE(this.strings) },
      { ALT: () => singleton(this.CONSUME(T.Singleton)) },
      { ALT: () => this.SUBRULE(this.signedNumber) },
    ]),
  );

  // signedNumber: '-'? NUMBER (('+' | '-') NUMBER)?
  private signedNumber: Rule<Expression> = this.rule("signedNumber", () => {
    const start = this.here();
    const minus = this.OPTION(() => this.CONSUME(T.Minus));
    const operand = this.number();
    const left: Expression = minus
      ? { kind: "Unary", operator: "-", operand, start, end: this.end() }
      : operand;
    const complex = this.OPTION2((): Expression => {
      const sign = this.OR([{ ALT: () => this.CONSUME(T.Plus) }, { ALT: () => this.CONSUME(T.Minus) }]);
      const operator = sign.tokenType === T.Plus ? "+" : "-";
      return { kind: "Binary", operator, left, right: this.number(), start, end: this.end() };
    });
    return complex ?? left;
  });

  private number(): Expression {
    const token = this.CONSUME(T.NumberLiteral);
    return this.ACTION(() => numberLiteral(token));
  }

  // dotted: NAME ('.' NAME)*
  private dotted: Rule<Expression> = this.rule("dotted", () => {
    let value: Expression = this.name();
    this.MANY(() => {
      this.CONSUME(T.Dot);
      value = { kind: "Attribute", value, name: this.name().id, start: value.start, end: this.end() };
    });
    return value;
  });

  /** Reads `open content? close`. */
  private enclosed(index: number, open: T.TokenType, content: () => unknown, close: T.TokenType): void {
    this.CONSUME(open);
    this.option(index, content);
    this.CONSUME(close);
  }

  private captureAfter(token: T.TokenType, found: Pattern): void {
    this.CONSUME(token);
    this.record(found, this.name());
  }

  /** A bare name captures, except the wildcard. Anything else is a value to compare with. */
  private record(found: Pattern, node: Expression): void {
    this.ACTION(() => {
      if (node.kind !== "Name") found.values.push(node);
      else if (node.id !== "_") found.captures.push(node);
    });
  }
}
