/** The steps that can follow `|>`. */
import type { Alias, Step } from "../tree.js";
import type { Rule } from "./base.js";
import { QueryGrammar } from "./queries.js";

const setOperators = { UNION: "union", EXCEPT: "except", MINUS: "except", INTERSECT: "intersect" } as const;

export abstract class PipeGrammar extends QueryGrammar {
  // pipeStep: project | aggregate | 'EXTEND' namedExpression (',' namedExpression)* | 'SET' assignment (',' assignment)*
  //   | 'DROP' path (',' path)* | 'AS' name | 'WHERE' expression | extension | sample
  //   | setOperator ('ALL' | 'DISTINCT')? simpleQuery | organize
  protected pipeStep: Rule<Step> = this.rule("pipeStep", () => {
    const start = this.here();
    const step = (keyword: string, rest: () => Step): { ALT: () => Step } => ({
      ALT: () => this.take(keyword) && rest(),
    });
    return this.OR<Step>([
      { ALT: () => this.read(this.project) },
      { ALT: () => this.read(this.aggregate) },
      step("EXTEND", () => this.from(start, { kind: "extend", items: this.list(0, this.namedExpression) })),
      step("SET", () => this.from(start, { kind: "assign", items: this.list(1, this.assignment) })),
      step("DROP", () => this.from(start, { kind: "drop", columns: this.list(2, this.path) })),
      step("AS", () => this.from(start, { kind: "as", name: this.read(this.name), columns: [] })),
      step("WHERE", () => this.from(start, { kind: "where", condition: this.read(this.expression) })),
      { ALT: () => this.read(this.extension) },
      { ALT: () => this.read(this.sample) },
      { ALT: () => this.setOperation(this.simpleQuery, setOperators) },
      { ALT: () => this.read(this.organize) },
    ]);
  });

  // project: projection groupBy? windowClause?
  private project: Rule<Step> = this.rule("project", () =>
    this.from(this.here(), {
      kind: "project",
      ...this.read(this.projection),
      groupBy: this.OPTION(() => this.readWith(this.groupBy, false)),
      windows: this.OPTION1(() => this.read(this.windowClause)) ?? [],
    }),
  );

  // aggregate: 'AGGREGATE' (namedExpression (',' namedExpression)*)? groupBy?
  private aggregate: Rule<Step> = this.rule("aggregate", () => {
    const start = this.here();
    this.take("AGGREGATE");
    const items = this.when(
      0,
      () => !this.sees("GROUP BY"),
      () => this.list(0, this.namedExpression),
    );
    const groupBy = this.OPTION1(() => this.readWith(this.groupBy, true));
    if (!items && !groupBy) this.object("AGGREGATE needs an aggregate or GROUP BY", start);
    if (groupBy?.sets ?? this.ACTION(() => groupBy?.keys.some((key) => "sets" in key))) {
      this.object("AGGREGATE cannot have grouping sets", start);
    }
    return this.from(start, { kind: "aggregate", items: items ?? [], groupBy });
  });

  // assignment: name '=' expression
  private assignment: Rule<Alias> = this.rule("assignment", () =>
    this.from(this.here(), {
      kind: "alias",
      names: [this.read(this.name)],
      operand: this.take("=") && this.read(this.expression),
      bracketed: false,
    }),
  );
}
