/** Whole queries: common table expressions, set operations, and the clauses that sort and cut a result. */
import { endsItem, opensNames } from "../ahead.js";
import { withSteps } from "../precedence.js";
import * as T from "../tokens.js";
import type { CommonTable, Expression, Organize, Query, SortKey, Step } from "../tree.js";
import type { Rule } from "./base.js";
import { SelectGrammar } from "./selects.js";

const ascending = (value: Expression): SortKey => ({
  value,
  descending: false,
  start: value.start,
  end: value.end,
});

export abstract class QueryGrammar extends SelectGrammar {
  protected abstract pipeStep: Rule<Step>;

  // query: withClause? queryBody
  protected query: Rule<Query> = this.rule("query", () => {
    const depth = this.enter();
    const start = this.here();
    const head = this.OPTION(() => this.read(this.withClause));
    const body = this.read(this.queryBody);
    return this.leave(depth, head ? this.from(start, { kind: "with", ...head, body }) : body);
  });

  // withClause: 'WITH' 'RECURSIVE'? commonTable (',' commonTable)*
  protected withClause: Rule<{ recursive: boolean; tables: CommonTable[] }> = this.rule("withClause", () => {
    const start = this.here();
    const recursive = this.take("WITH") && this.has(0, "RECURSIVE", T.isName) && this.isNew("RECURSIVE");
    const tables = this.list(0, this.commonTable);
    const names = this.ACTION(() =>
      tables.map(({ name }) => (this.reading.isSpark4 ? name.text.toLowerCase() : name.text)),
    );
    if (new Set(names).size < tables.length) this.object("two of these tables have the same name", start);
    return { recursive, tables };
  });

  // commonTable: name names? ('MAX' 'RECURSION' 'LEVEL' NUMBER)? 'AS'? '(' query ')'
  private commonTable: Rule<CommonTable> = this.rule("commonTable", () => {
    const start = this.here();
    const name = this.read(this.name);
    const columns = this.when(
      0,
      () => opensNames(this.peek()),
      () => this.read(this.names),
    );
    this.after(1, "MAX RECURSION LEVEL", () => this.isNew("MAX RECURSION LEVEL") && this.token(T.Numeral));
    this.has(2, "AS");
    return this.from(start, {
      name,
      columns: columns ?? [],
      query: this.bracketed(() => this.read(this.query)),
    });
  });

  // queryBody: intersection combination* (('|>' | '|') pipeStep combination*)* organize?
  protected queryBody: Rule<Query> = this.rule("queryBody", () => {
    const input = this.read(this.intersection);
    const steps: Step[] = [];
    const piped: Step[] = [];
    this.MANY(() => steps.push(this.read(this.combination)));
    this.MANY1(() => {
      this.oneOf(0, { "|>": true, "|": true });
      piped.push(this.isNew("a pipe") && this.read(this.pipeStep));
      this.MANY2(() => piped.push(this.read(this.combination)));
    });
    const last = this.OPTION(() => [this.read(this.organize)]) ?? [];
    return this.ACTION(() =>
      piped.length > 0
        ? withSteps(withSteps(withSteps(input, steps), piped, "pipe"), last)
        : withSteps(input, steps.concat(last)),
    );
  });

  /** Only after a step of a pipe is there an INTERSECT that `intersection` has not taken. */
  // combination: ('UNION' | 'EXCEPT' | 'MINUS') ('ALL' | 'DISTINCT')? intersection | intersect
  private combination: Rule<Step> = this.rule("combination", () =>
    this.OR([
      {
        ALT: () =>
          this.setOperation(this.intersection, { UNION: "union", EXCEPT: "except", MINUS: "except" }),
      },
      { ALT: () => this.read(this.intersect) },
    ]),
  );

  // intersect: 'INTERSECT' ('ALL' | 'DISTINCT')? simpleQuery
  private intersect: Rule<Step> = this.rule("intersect", () =>
    this.setOperation(this.simpleQuery, { INTERSECT: "intersect" }),
  );

  // intersection: simpleQuery intersect*
  private intersection: Rule<Query> = this.rule("intersection", () => {
    const input = this.read(this.simpleQuery);
    const steps: Step[] = [];
    this.MANY(() => steps.push(this.read(this.intersect)));
    return withSteps(input, steps);
  });

  // simpleQuery: select | fromFirst | 'TABLE' objectName | values tableAlias? | '(' query ')'
  protected simpleQuery: Rule<Query> = this.rule("simpleQuery", () => {
    const start = this.here();
    return this.OR<Query>([
      { ALT: () => this.read(this.select) },
      { ALT: () => this.read(this.fromFirst) },
      { ALT: () => this.take("TABLE") && this.table(start, this.read(this.objectName)) },
      { ALT: () => this.withAlias(0, this.read(this.values), []) },
      {
        ALT: () =>
          this.from(
            start,
            this.bracketed(() => this.read(this.query)),
          ),
      },
    ]);
  });

  // organize: ('ORDER' 'BY' sortKeys)? ('CLUSTER' 'BY' expressions)? ('DISTRIBUTE' 'BY' expressions)?
  //   ('SORT' 'BY' sortKeys)? windowClause? ('LIMIT' ('ALL' | expression))? ('OFFSET' expression)?
  protected organize: Rule<Organize> = this.rule("organize", () => {
    const start = this.here();
    const orderBy = this.after(0, "ORDER BY", () => this.read(this.sortKeys));
    const clusterBy = this.after(1, "CLUSTER BY", () => this.read(this.expressions));
    const distributeBy = this.after(2, "DISTRIBUTE BY", () => this.read(this.expressions));
    const sortBy = this.after(3, "SORT BY", () => this.read(this.sortKeys));
    if ([orderBy, clusterBy, distributeBy ?? sortBy].filter(Boolean).length > 1) {
      this.object("Spark cannot combine these ways of ordering rows", start);
    }
    const windows = this.OPTION4(() => this.read(this.windowClause)) ?? [];
    const limit = this.after(5, "LIMIT", () =>
      this.OR<Expression | undefined>([
        { GATE: () => this.seems("ALL", endsItem), ALT: () => void this.take("ALL") },
        { ALT: () => this.read(this.expression) },
      ]),
    );
    const offset = this.after(6, "OFFSET", () => this.read(this.expression));
    return this.ACTION(() =>
      this.from(start, {
        kind: "organize",
        orderBy: orderBy ?? [],
        sortBy: sortBy ?? clusterBy?.map(ascending) ?? [],
        distributeBy: distributeBy ?? clusterBy ?? [],
        windows,
        limit,
        offset,
      }),
    );
  });

  /** Reads `operator ('ALL' | 'DISTINCT')? right`. It takes the indexes 8 and 9. */
  protected setOperation(
    right: Rule<Query>,
    operators: Record<string, "union" | "except" | "intersect">,
  ): Step {
    return this.from(this.here(), {
      kind: this.oneOf(8, operators),
      all: this.option(9, () => this.oneOf(9, { ALL: true, DISTINCT: false })) ?? false,
      right: this.read(right),
    });
  }
}
