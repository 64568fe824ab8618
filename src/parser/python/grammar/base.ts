/**
 * The grammar is a chain of classes, each adding one part of the language: base, patterns, simple statements,
 * statements. Its expressions are left to the reader in ../expressions.
 *
 * Chevrotain runs each rule once with stand-in values to learn its shape. Code that looks inside a
 * sub-rule's result or can throw therefore goes in `ACTION`, which that run skips.
 */
import { EmbeddedActionsParser, type ParserMethod, type TokenType } from "chevrotain";
import { lookaheadStrategy } from "../../lookahead.js";
import type { Expression, Name } from "../ast.js";
import { errorMessageProvider } from "../errors.js";
import { Expressions } from "../expressions/expressions.js";
import * as T from "../tokens.js";

export type Rule<Result, Args extends unknown[] = []> = ParserMethod<Args, Result>;

/** Chevrotain saves and restores its place in the input with these methods, which its typings leave out. */
export interface Rewindable {
  exportLexerState(): number;
  importLexerState(state: number): void;
}

const value = [T.ExpressionStart];
const starOrValue = [T.ExpressionStart, T.Star];

export abstract class BaseGrammar extends EmbeddedActionsParser {
  protected readonly reader = new Expressions();

  protected expression = this.embedded("expression", value, (reader) => reader.expression());
  protected test = this.embedded("test", value, (reader) => reader.named());
  protected element = this.embedded("element", starOrValue, (reader) => reader.element());
  protected expressions = this.embedded("expressions", starOrValue, (reader) => reader.expressions());
  protected starOrExpression = this.embedded("starOrExpression", starOrValue, (reader) =>
    reader.starOrExpression(),
  );
  protected assignedValue = this.embedded("assignedValue", [...starOrValue, T.Yield], (reader) =>
    reader.assignedValue(),
  );
  protected target = this.embedded("target", starOrValue, (reader) => reader.target());
  protected targets = this.embedded("targets", starOrValue, (reader) => reader.targets());
  protected strings = this.embedded("strings", [T.StringLiteral, T.InterpolationStart], (reader) =>
    reader.strings(),
  );
  protected argumentList = this.embedded("argumentList", [T.LeftParen], (reader) => reader.argumentList());
  protected parameters = this.embedded("parameters", [T.Name], (reader) => reader.parameters(true));

  constructor() {
    // Validating the grammar would cost more than all the rest of a command's start-up.
    super(T.vocabulary, { lookaheadStrategy, skipValidations: true, errorMessageProvider });
  }

  /** This is `RULE`, with its types taken from the field that it is assigned to. */
  protected rule<Result, Args extends unknown[]>(
    name: string,
    body: (...args: NoInfer<Args>) => NoInfer<Result>,
  ): Rule<Result, Args> {
    return this.RULE(name, body);
  }

  /** Makes a rule that the expression reader carries out. Chevrotain needs only the tokens that it can start with. */
  private embedded<R>(name: string, first: TokenType[], read: (reader: Expressions) => R): Rule<R> {
    return this.rule(name, () => {
      if (this.RECORDING_PHASE) {
        return this.OR(first.map((type) => ({ ALT: () => this.CONSUME(type) }))) as R;
      }
      const { reader } = this;
      const tape = this as unknown as Rewindable;
      try {
        return read(reader.load(this.input as T.Token[], tape.exportLexerState() + 1));
      } finally {
        tape.importLexerState(reader.index - 1);
      }
    });
  }

  /** Returns the offset at which the next token starts. */
  protected here(): number {
    return this.LA(1).startOffset;
  }

  /** Returns the offset at which the last token ended. */
  protected end(): number {
    return this.LA(0).endOffset ?? 0;
  }

  protected name(): Name {
    const token = this.CONSUME(T.Name);
    return { kind: "Name", id: token.image, start: token.startOffset, end: this.end() };
  }

  /** Reads `(token rule)?`. Chevrotain tells the options of one rule apart by their `index`. */
  protected after<Result>(index: number, token: TokenType, rule: Rule<Result>): Result | null {
    return this.option(index, () => this.CONSUME(token) && this.SUBRULE(rule)) ?? null;
  }

  /** Reads `(',' item)* ','?` and says whether there was a comma. A rule can use it only once. */
  protected moreItems(item: () => unknown): boolean {
    let commas = 0;
    let items = 0;
    this.MANY9({
      GATE: () => commas === items,
      DEF: () => {
        this.CONSUME(T.Comma);
        commas++;
        this.OPTION9(() => {
          item();
          items++;
        });
      },
    });
    return commas > 0;
  }

  /** Reads `item (',' item)* ','?`. A rule can use it only once. */
  protected commaList<Item>(item: () => Item): Item[] {
    const items = [item()];
    this.moreItems(() => items.push(item()));
    return items;
  }

  /** Reads what `commaList` does, and returns a tuple, or the item itself if there is no comma. */
  protected tupleOrItem(item: () => Expression): Expression {
    const start = this.here();
    const first = item();
    const items = [first];
    const isTuple = this.moreItems(() => items.push(item()));
    return isTuple ? { kind: "Tuple", items, start, end: this.end() } : first;
  }
}
