import type { IOrAlt } from "chevrotain";
import type { Case, Expression, Handler, If, Pattern, Statement, WithItem } from "../ast.js";
import { refuse, spanOf } from "../errors.js";
import * as T from "../tokens.js";
import { checkUnstarred } from "../validate.js";
import type { Rule } from "./base.js";
import { SimpleStatementGrammar } from "./simple-statements.js";

/** Rules for the statements that `async` can precede are told whether it did. */
type AsyncRule = Rule<Statement, [async?: boolean]>;

export abstract class StatementGrammar extends SimpleStatementGrammar {
  /** Reads lines up to the end of the block. A line that fails to parse becomes an `Invalid` statement. */
  protected abstract lines(): Statement[];

  private lineForms: IOrAlt<Statement | Statement[]>[] = [
    { ALT: () => this.SUBRULE(this.simpleLine) },
    { ALT: () => this.SUBRULE(this.ifStatement) },
    { ALT: () => this.SUBRULE(this.functionDef) },
    { ALT: () => this.SUBRULE(this.classDef) },
    { ALT: () => this.SUBRULE(this.definition) },
    { ALT: () => this.SUBRULE(this.forStatement) },
    { ALT: () => this.SUBRULE(this.whileStatement) },
    { ALT: () => this.SUBRULE(this.withStatement) },
    { ALT: () => this.SUBRULE(this.tryStatement) },
    { ALT: () => this.SUBRULE(this.matchStatement) },
    { ALT: () => this.SUBRULE(this.asyncStatement) },
  ];

  // line: simpleLine | a compound statement
  protected line: Rule<Statement | Statement[]> = this.rule("line", () => this.OR(this.lineForms));

  // block: ':' (simpleLine | NEWLINE INDENT line+ DEDENT)
  private block: Rule<Statement[]> = this.rule("block", () => {
    this.CONSUME(T.Colon);
    return this.OR([
      {
        ALT: () => {
          this.CONSUME(T.Newline);
          this.CONSUME(T.Indent);
          const body = this.ACTION(() => this.lines());
          this.CONSUME(T.Dedent);
          return body;
        },
      },
      { ALT: () => this.SUBRULE(this.simpleLine) },
    ]);
  });

  /** Returns where the last statement ended, without the layout tokens after it. */
  protected blockEnd(): number {
    let back = 0;
    while (this.LA(back).tokenType === T.Dedent || this.LA(back).tokenType === T.Newline) back--;
    return this.LA(back).endOffset ?? 0;
  }

  // else: ('else' block)?
  private elseBlock(): Statement[] {
    return this.after(5, T.Else, this.block) ?? [];
  }

  // if: 'if' named block ('elif' named block)* else
  private ifStatement: Rule<Statement> = this.rule("ifStatement", () => {
    const start = this.CONSUME(T.If).startOffset;
    const branch = (): If["branches"][number] => ({
      test: this.SUBRULE(this.test),
      body: this.SUBRULE(this.block),
    });
    const branches = [branch()];
    this.MANY(() => {
      this.CONSUME(T.Elif);
      branches.push(branch());
    });
    return { kind: "If", branches, otherwise: this.elseBlock(), start, end: this.blockEnd() };
  });

  // while: 'while' named block else
  private whileStatement: Rule<Statement> = this.rule("whileStatement", () => {
    const start = this.CONSUME(T.While).startOffset;
    const test = this.SUBRULE(this.test);
    const body = this.SUBRULE(this.block);
    return { kind: "While", test, body, otherwise: this.elseBlock(), start, end: this.blockEnd() };
  });

  // for: 'for' targets 'in' expressions block else
  private forStatement: AsyncRule = this.rule("forStatement", (async = false) => {
    const start = this.CONSUME(T.For).startOffset;
    const target = this.SUBRULE(this.targets);
    this.CONSUME(T.In);
    const iterable = this.SUBRULE(this.expressions);
    const body = this.SUBRULE(this.block);
    const otherwise = this.elseBlock();
    return { kind: "For", async, target, iterable, body, otherwise, start, end: this.blockEnd() };
  });

  // with: 'with' ('(' withItem (',' withItem)* ','? ')' | withItem (',' withItem)*) block
  private withStatement: AsyncRule = this.rule("withStatement", (async = false) => {
    const start = this.CONSUME(T.With).startOffset;
    const items: WithItem[] = [];
    const item = (): unknown => items.push(this.SUBRULE(this.withItem));
    this.OR([
      { ALT: () => this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: item }) },
      {
        ALT: () => {
          this.CONSUME(T.ItemsStart);
          this.commaList(item);
          this.CONSUME(T.RightParen);
        },
      },
    ]);
    return { kind: "With", async, items, body: this.SUBRULE(this.block), start, end: this.blockEnd() };
  });

  // withItem: expression ('as' target)?
  private withItem: Rule<WithItem> = this.rule("withItem", () => {
    const context = this.SUBRULE(this.expression);
    return { context, target: this.after(0, T.As, this.target) };
  });

  // try: 'try' block (handler+ else)? ('finally' block)?, with a handler or the `finally`
  private tryStatement: Rule<Statement> = this.rule("tryStatement", () => {
    const start = this.CONSUME(T.Try).startOffset;
    const body = this.SUBRULE(this.block);
    const handlers: Handler[] = [];
    this.MANY(() => handlers.push(this.SUBRULE(this.handler)));
    const otherwise = handlers.length > 0 ? this.elseBlock() : [];
    const finalizer = this.after(0, T.Finally, this.block);
    if (handlers.length === 0 && !finalizer) {
      refuse("this `try` has no `except` or `finally`", { start, end: start + 3 });
    }
    const end = this.blockEnd();
    return { kind: "Try", body, handlers, otherwise, finalizer: finalizer ?? [], start, end };
  });

  // handler: 'except' ('*'? expression (',' expression)* ','? ('as' NAME)?)? block
  private handler: Rule<Handler> = this.rule("handler", () => {
    this.CONSUME(T.Except);
    const caught = this.OPTION(() => {
      this.OPTION2(() => this.CONSUME(T.Star));
      return { type: this.tupleOrItem(() => this.SUBRULE(this.expression)), name: this.asName() };
    });
    return { type: caught?.type ?? null, name: caught?.name ?? null, body: this.SUBRULE(this.block) };
  });

  // match: 'match' element (',' element)* ','? ':' NEWLINE INDENT case+ DEDENT
  private matchStatement: Rule<Statement> = this.rule("matchStatement", () => {
    const start = this.CONSUME(T.Match).startOffset;
    const subject = checkUnstarred(this.tupleOrItem(() => this.SUBRULE(this.element)));
    for (const type of [T.Colon, T.Newline, T.Indent]) this.CONSUME(type);
    const cases: Case[] = [];
    this.AT_LEAST_ONE(() => cases.push(this.SUBRULE(this.caseBlock)));
    this.CONSUME(T.Dedent);
    return { kind: "Match", subject, cases, start, end: this.blockEnd() };
  });

  // case: 'case' patterns ('if' named)? block
  private caseBlock: Rule<Case> = this.rule("caseBlock", () => {
    this.CONSUME(T.Case);
    const pattern: Pattern = { captures: [], values: [] };
    this.SUBRULE(this.patterns, { ARGS: [pattern] });
    return { pattern, guard: this.after(0, T.If, this.test), body: this.SUBRULE(this.block) };
  });

  // async: 'async' (functionDef | for | with)
  private asyncStatement: Rule<Statement> = this.rule("asyncStatement", () => {
    const start = this.CONSUME(T.Async).startOffset;
    const statement = this.OR([
      { ALT: () => this.SUBRULE(this.functionDef, { ARGS: [true] }) },
      { ALT: () => this.SUBRULE(this.forStatement, { ARGS: [true] }) },
      { ALT: () => this.SUBRULE(this.withStatement, { ARGS: [true] }) },
    ]);
    return { ...statement, start };
  });

  // definition: ('@' named NEWLINE)+ ('async'? functionDef | classDef)
  private definition: Rule<Statement> = this.rule("definition", () => {
    const decorators: Expression[] = [];
    this.AT_LEAST_ONE(() => {
      this.CONSUME(T.At);
      decorators.push(this.SUBRULE(this.test));
      this.CONSUME(T.Newline);
    });
    const first = this.LA(1);
    const statement = this.OR([
      { ALT: () => this.SUBRULE(this.functionDef) },
      { ALT: () => this.SUBRULE(this.classDef) },
      { ALT: () => this.SUBRULE(this.asyncStatement) },
    ]);
    return this.ACTION(() =>
      "decorators" in statement
        ? { ...statement, decorators }
        : refuse("only a function or a class takes a decorator", spanOf(first)),
    );
  });

  // functionDef: 'def' NAME typeParameters? '(' parameters ')' ('->' expression)? block
  private functionDef: AsyncRule = this.rule("functionDef", (async = false) => {
    const start = this.CONSUME(T.Def).startOffset;
    const name = this.name();
    const typeParameters = this.OPTION(() => this.SUBRULE(this.typeParameters)) ?? [];
    this.CONSUME(T.LeftParen);
    const parameters = this.SUBRULE(this.parameters);
    this.CONSUME(T.RightParen);
    const returns = this.after(2, T.Arrow, this.expression);
    const body = this.SUBRULE(this.block);
    const end = this.blockEnd();
    return {
      kind: "FunctionDef",
      async,
      name,
      decorators: [],
      typeParameters,
      parameters,
      returns,
      body,
      start,
      end,
    };
  });

  // classDef: 'class' NAME typeParameters? arguments? block
  private classDef: Rule<Statement> = this.rule("classDef", () => {
    const start = this.CONSUME(T.Class).startOffset;
    const name = this.name();
    const typeParameters = this.OPTION(() => this.SUBRULE(this.typeParameters)) ?? [];
    const { args: bases = [], keywords = [] } = this.OPTION2(() => this.SUBRULE(this.argumentList)) ?? {};
    const body = this.SUBRULE(this.block);
    const end = this.blockEnd();
    return { kind: "ClassDef", name, decorators: [], typeParameters, bases, keywords, body, start, end };
  });
}
