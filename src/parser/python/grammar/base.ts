/**
 * The grammar is a chain of classes, each adding one part of the language:
 * base, strings, atoms, expressions, patterns, simple statements, statements.
 *
 * Chevrotain runs each rule once with stand-in values to learn its shape. Code that looks inside a
 * sub-rule's result or can throw therefore goes in `ACTION`, which that run skips.
 */
import { EmbeddedActionsParser, type ParserMethod } from "chevrotain";
import { lookaheadStrategy } from "../../lookahead.js";
import type { Expression, Name } from "../ast.js";
import { errorMessageProvider } from "../errors.js";
import * as T from "../tokens.js";

export type Rule<Result, Args extends unknown[] = []> = ParserMethod<Args, Result>;

export abstract class BaseGrammar extends EmbeddedActionsParser {
  protected abstract expression: Rule<Expression>;
  /** Operators that bind at least as tightly as the given level. */
  protected abstract operation: Rule<Expression, [level: number]>;
  /** An expression, `name := expression` or `*expression`. */
  protected abstract element: Rule<Expression, [starredLevel?: number]>;

  constructor() {
    // Validating the grammar would cost more than all the rest of a command's start-up.
    super(T.vocabulary, { lookaheadStrategy, skipValidations: true, errorMessageProvider });
  }

  /** `RULE`, typed by the field that it is assigned to. */
  protected rule<Result, Args extends unknown[]>(
    name: string,
    body: (...args: NoInfer<Args>) => NoInfer<Result>,
  ): Rule<Result, Args> {
    return this.RULE(name, body);
  }

  /** Where the next token starts. */
  protected here(): number {
    return this.LA(1).startOffset;
  }

  /** Where the last token ended. */
  protected end(): number {
    return this.LA(0).endOffset ?? 0;
  }

  protected name(): Name {
    const token = this.CONSUME(T.Name);
    return { kind: "Name", id: token.image, start: token.startOffset, end: this.end() };
  }

  /** `(',' item)* ','?`, at most once in a rule. Says whether there was a comma. */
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

  /** `item (',' item)* ','?`, at most once in a rule. */
  protected commaList<Item>(item: () => Item): Item[] {
    const items = [item()];
    this.moreItems(() => items.push(item()));
    return items;
  }

  /** Like `commaList`, giving the item itself where no comma makes it a tuple. */
  protected tupleOrItem(item: () => Expression): Expression {
    const start = this.here();
    const first = item();
    const items = [first];
    return this.moreItems(() => items.push(item()))
      ? { kind: "Tuple", items, start, end: this.end() }
      : first;
  }
}
