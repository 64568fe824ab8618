/** Windows, and the keys by which rows are sorted. */
import { among, anything } from "../ahead.js";
import type { Bound, Expression, Frame, NamedWindow, SortKey, Window } from "../tree.js";
import type { Rule } from "./base.js";
import { LiteralGrammar } from "./literals.js";

const isSide = among("PRECEDING FOLLOWING");

export abstract class WindowGrammar extends LiteralGrammar {
  // expressions: expression (',' expression)*
  protected expressions: Rule<Expression[]> = this.rule("expressions", () => this.list(0, this.expression));

  // sortKeys: sortKey (',' sortKey)*
  protected sortKeys: Rule<SortKey[]> = this.rule("sortKeys", () => this.list(0, this.sortKey));

  // sortKey: expression ('ASC' | 'DESC')? ('NULLS' ('FIRST' | 'LAST'))?
  private sortKey: Rule<SortKey> = this.rule("sortKey", () => {
    const start = this.here();
    const value = this.read(this.expression);
    const descending = this.OPTION(() => this.oneOf(0, { ASC: false, DESC: true })) ?? false;
    const nulls = this.after(1, "NULLS", () => this.oneOf(1, { FIRST: "first", LAST: "last" }));
    return this.from(start, { value, descending, nulls });
  });

  // windowClause: 'WINDOW' namedWindow (',' namedWindow)*
  protected windowClause: Rule<NamedWindow[]> = this.rule("windowClause", () => {
    const start = this.here();
    const windows = this.take("WINDOW") && this.list(0, this.namedWindow);
    const repeats = this.ACTION(() => new Set(windows.map(({ name }) => name.text)).size < windows.length);
    if (repeats) this.object("two of these windows have the same name", start);
    return windows;
  });

  // namedWindow: name 'AS' window
  private namedWindow: Rule<NamedWindow> = this.rule("namedWindow", () =>
    this.from(this.here(), { name: this.read(this.name), window: this.take("AS") && this.read(this.window) }),
  );

  // window: name | '(' name ')' | windowDefinition
  protected window: Rule<Window> = this.rule("window", () => {
    const start = this.here();
    const named = (): Window => this.from(start, { kind: "windowName", name: this.read(this.name) });
    return this.OR<Window>([
      { ALT: named },
      {
        GATE: () => this.peek().next.next.word === ")" && !this.sees("( )"),
        ALT: () => this.bracketed(named),
      },
      { ALT: () => this.read(this.windowDefinition) },
    ]);
  });

  // windowDefinition: '(' ('CLUSTER' 'BY' expressions
  //   | (('PARTITION' | 'DISTRIBUTE') 'BY' expressions)? (('ORDER' | 'SORT') 'BY' sortKeys)?) frame? ')'
  private windowDefinition: Rule<Window> = this.rule("windowDefinition", () => {
    const start = this.here();
    this.take("(");
    const clustered = this.LA(1).image.toUpperCase() === "CLUSTER";
    const partitionBy = this.OPTION(
      () =>
        this.oneOf(0, { "PARTITION BY": true, "DISTRIBUTE BY": true, "CLUSTER BY": true }) &&
        this.read(this.expressions),
    );
    const orderBy = this.when(
      1,
      () => !clustered,
      () => this.oneOf(1, { "ORDER BY": true, "SORT BY": true }) && this.read(this.sortKeys),
    );
    const frame = this.OPTION2(() => this.read(this.frame));
    this.take(")");
    return this.from(start, {
      kind: "window",
      partitionBy: partitionBy ?? [],
      orderBy: orderBy ?? [],
      frame,
    });
  });

  // frame: ('ROWS' | 'RANGE') ('BETWEEN' bound 'AND' bound | bound)
  private frame: Rule<Frame> = this.rule("frame", () => {
    const start = this.here();
    const unit = this.oneOf(0, { ROWS: "rows", RANGE: "range" });
    const between = this.has(0, "BETWEEN", anything);
    const lower = this.read(this.bound);
    const upper = this.when(
      1,
      () => between,
      () => this.take("AND") && this.read(this.bound),
    );
    if (between && !upper) this.object("BETWEEN needs two bounds", start);
    return this.from(start, { unit, lower, upper });
  });

  // bound: 'CURRENT' 'ROW' | ('UNBOUNDED' | expression) ('PRECEDING' | 'FOLLOWING')
  private bound: Rule<Bound> = this.rule("bound", () => {
    const start = this.here();
    const toOneSide = (): Bound => {
      const offset = this.OR1<Expression | undefined>([
        { GATE: () => this.sees("UNBOUNDED", isSide), ALT: () => void this.take("UNBOUNDED") },
        { ALT: () => this.read(this.expression) },
      ]);
      return this.from(start, {
        offset,
        side: this.oneOf(2, { PRECEDING: "preceding", FOLLOWING: "following" }),
      });
    };
    return this.OR<Bound>([
      {
        GATE: () => this.sees("CURRENT ROW"),
        ALT: () => this.take("CURRENT ROW") && this.from(start, { side: "current" }),
      },
      { ALT: toOneSide },
    ]);
  });
}
