/** SELECT and its clauses. */
import { isOpen, opensQuery } from "../ahead.js";
import type { Expression, GroupBy, Grouping, Hint, Projection, Query, SelectClauses } from "../tree.js";
import type { Rule } from "./base.js";
import { JoinGrammar } from "./joins.js";

type Clauses = SelectClauses & Pick<Projection, "windows">;

export abstract class SelectGrammar extends JoinGrammar {
  // select: projection fromClause? selectClauses
  protected select: Rule<Query> = this.rule("select", () =>
    this.from(this.here(), {
      kind: "select",
      ...this.read(this.projection),
      from: this.OPTION(() => this.read(this.fromClause)),
      ...this.read(this.selectClauses),
    }),
  );

  // fromFirst: fromClause (projection selectClauses)?
  protected fromFirst: Rule<Query> = this.rule("fromFirst", () => {
    const start = this.here();
    const from = this.read(this.fromClause);
    const rest = this.OPTION(() => ({ ...this.read(this.projection), ...this.read(this.selectClauses) }));
    if (!rest) this.isNew("FROM without SELECT", start);
    return rest ? this.from(start, { kind: "select", from, ...rest }) : from;
  });

  // projection: 'SELECT' ('/*+' hint (','? hint)* '*/')* ('DISTINCT' | 'ALL')? namedExpression (',' namedExpression)*
  protected projection: Rule<Omit<Projection, "windows">> = this.rule("projection", () => {
    this.take("SELECT");
    const hints: Hint[] = [];
    this.MANY1(() => {
      hints.push(this.take("/*+") && this.read(this.hint));
      this.MANY2(() => (this.has(1, ","), hints.push(this.read(this.hint))));
      this.take("*/");
    });
    return { hints, distinct: this.quantifier(0), items: this.list(0, this.namedExpression) };
  });

  // hint: name ('(' expressions ')')?
  private hint: Rule<Hint> = this.rule("hint", () =>
    this.from(this.here(), {
      name: this.read(this.name),
      args: this.OPTION(() => this.bracketed(() => this.read(this.expressions))) ?? [],
    }),
  );

  // selectClauses: ('WHERE' expression)? groupBy? ('HAVING' expression)? windowClause? ('QUALIFY' expression)?
  private selectClauses: Rule<Clauses> = this.rule("selectClauses", () => ({
    where: this.after(0, "WHERE", () => this.read(this.expression)),
    groupBy: this.OPTION1(() => this.readWith(this.groupBy, false)),
    having: this.after(2, "HAVING", () => this.read(this.expression)),
    windows: this.OPTION3(() => this.read(this.windowClause)) ?? [],
    qualify: this.after(4, "QUALIFY", () => this.isNew("QUALIFY") && this.read(this.expression)),
  }));

  /** The keys can have aliases only in a pipe. */
  // groupBy: 'GROUP' 'BY' groupKey (',' groupKey)* ('WITH' ('ROLLUP' | 'CUBE') | groupingSets)?
  protected groupBy: Rule<GroupBy, [boolean]> = this.rule("groupBy", (named) => {
    const start = this.here();
    const keys = [this.take("GROUP BY") && this.readWith(this.groupKey, named)];
    this.MANY(() => this.take(",") && keys.push(this.readWith(this.groupKey, named)));
    const kind = this.after(0, "WITH", () => this.oneOf(0, { ROLLUP: "rollup", CUBE: "cube" }));
    const sets = this.when(
      1,
      () => !kind,
      () => this.read(this.groupingSets),
    );
    const plain = keys.filter((key): key is Expression => !("sets" in key));
    if ((kind ?? sets) && plain.length < keys.length) {
      this.object("these groupings cannot be combined", start);
    }
    if (!kind) return this.from(start, { keys, sets });
    return this.from(start, { keys: [this.from(start, { kind, sets: plain.map((key) => [key]) })] });
  });

  // groupKey: grouping | expression alias?
  private groupKey: Rule<Expression | Grouping, [boolean]> = this.rule("groupKey", (named) =>
    this.OR<Expression | Grouping>([
      { GATE: () => this.atGrouping(), ALT: () => this.read(this.grouping) },
      { ALT: () => this.aliased(0, this.read(this.expression), named) },
    ]),
  );

  // grouping: ('ROLLUP' | 'CUBE') '(' groupingSet (',' groupingSet)* ')' | groupingSets
  private grouping: Rule<Grouping> = this.rule("grouping", () => {
    const start = this.here();
    const rollupOrCube = (): Grouping => {
      const kind = this.oneOf(1, { ROLLUP: "rollup", CUBE: "cube" });
      const sets = this.bracketed(() => this.list(0, this.groupingSet));
      if (sets.some(({ length }) => length === 0)) {
        this.object("only GROUPING SETS can have an empty set", start);
      }
      return this.from(start, { kind, sets });
    };
    return this.leave(
      this.enter(),
      this.OR([{ ALT: rollupOrCube }, { ALT: () => this.read(this.groupingSets) }]),
    );
  });

  // groupingSets: 'GROUPING' 'SETS' '(' groupingElement (',' groupingElement)* ')'
  private groupingSets: Rule<Grouping> = this.rule("groupingSets", () =>
    this.from(this.here(), {
      kind: "groupingSets",
      sets: this.take("GROUPING SETS") && this.bracketed(() => this.list(0, this.groupingElement)),
    }),
  );

  // groupingElement: grouping | groupingSet
  private groupingElement: Rule<Expression[] | Grouping> = this.rule("groupingElement", () =>
    this.OR<Expression[] | Grouping>([
      { GATE: () => this.atGrouping(), ALT: () => this.read(this.grouping) },
      { ALT: () => this.read(this.groupingSet) },
    ]),
  );

  // groupingSet: '(' expressions? ')' | expression
  private groupingSet: Rule<Expression[]> = this.rule("groupingSet", () =>
    this.OR([
      {
        GATE: () => /^[,)]$/.test(this.peek().after.word) && !opensQuery(this.peek()) && this.guess(),
        ALT: () => this.bracketed(() => this.OPTION(() => this.read(this.expressions))) ?? [],
      },
      { ALT: () => [this.read(this.expression)] },
    ]),
  );

  private atGrouping(): boolean {
    return this.seems("ROLLUP", isOpen) || this.seems("CUBE", isOpen) || this.sees("GROUPING SETS");
  }
}
