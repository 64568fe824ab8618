/** The FROM clause: joins, lateral views, PIVOT and UNPIVOT. */
import { endsItem, startsRelation } from "../ahead.js";
import { withSteps } from "../precedence.js";
import * as T from "../tokens.js";
import type { Expression, Join, JoinType, Query, Step, UnpivotColumns } from "../tree.js";
import type { Rule } from "./base.js";
import { TableGrammar } from "./tables.js";

/** A longer phrase comes before one that it starts with. */
const joinTypes: Record<string, JoinType> = {
  INNER: "inner",
  CROSS: "cross",
  "LEFT SEMI": "semi",
  "LEFT ANTI": "anti",
  "LEFT OUTER": "left",
  LEFT: "left",
  "RIGHT OUTER": "right",
  RIGHT: "right",
  "FULL OUTER": "full",
  FULL: "full",
  SEMI: "semi",
  ANTI: "anti",
};

export abstract class JoinGrammar extends TableGrammar {
  // fromClause: 'FROM' lateralSource extension* (',' lateralSource extension*)* lateralView*
  protected fromClause: Rule<Query> = this.rule("fromClause", () => {
    const first = this.take("FROM") && this.read(this.lateralSource);
    const steps: Step[] = [];
    this.MANY(() =>
      steps.push(this.OR([{ ALT: () => this.read(this.comma) }, { ALT: () => this.read(this.extension) }])),
    );
    this.MANY1(() => steps.push(this.read(this.lateralView)));
    return this.ACTION(() => withSteps(first.right, steps));
  });

  // joined: lateralSource extension*
  protected joined: Rule<Query> = this.rule("joined", () => {
    const first = this.read(this.lateralSource);
    const steps: Step[] = [];
    this.MANY(() => steps.push(this.read(this.extension)));
    return this.ACTION(() => withSteps(first.right, steps));
  });

  // extension: join | turn
  protected extension: Rule<Step> = this.rule("extension", () =>
    this.OR<Step>([{ ALT: () => this.read(this.join) }, { ALT: () => this.read(this.turn) }]),
  );

  // lateralSource: 'LATERAL'? source
  private lateralSource: Rule<Pick<Join, "lateral" | "right">> = this.rule("lateralSource", () => {
    const start = this.here();
    const lateral = this.has(0, "LATERAL", startsRelation);
    const right = this.read(this.source);
    const { kind } = right.kind === "steps" ? right.input : right;
    if (lateral && kind !== "derived" && kind !== "tableFunction") {
      this.object("LATERAL needs a query or a function", start);
    }
    return { lateral, right };
  });

  // comma: ',' lateralSource
  private comma: Rule<Step> = this.rule("comma", () => {
    const start = this.here();
    const source = this.take(",") && this.read(this.lateralSource);
    return this.from(start, { kind: "join", type: "inner", natural: false, ...source });
  });

  // join: 'NATURAL'? joinType? 'JOIN' lateralSource ('ON' expression | 'USING' names)?
  private join: Rule<Join> = this.rule("join", () => {
    const start = this.here();
    const natural = this.has(0, "NATURAL");
    const type = this.OPTION1(() => this.oneOf(0, joinTypes)) ?? "inner";
    const { lateral, right } = this.take("JOIN") && this.read(this.lateralSource);
    const condition = this.when(
      2,
      () => !natural,
      () =>
        this.OR1<Pick<Join, "on" | "using">>([
          { ALT: () => ({ on: this.take("ON") && this.read(this.expression) }) },
          { ALT: () => ({ using: this.take("USING") && this.read(this.names) }) },
        ]),
    );
    if (natural && ["cross", "semi", "anti"].includes(type)) {
      this.object("this join cannot be NATURAL", start);
    }
    if (lateral && (natural || condition?.using || !["inner", "cross", "left"].includes(type))) {
      this.object("this join cannot be LATERAL", start);
    }
    return this.from(start, { kind: "join", type, natural, lateral, right, ...condition });
  });

  // lateralView: 'LATERAL' 'VIEW' 'OUTER'? path '(' expressions? ')' name ('AS'? name (',' name)*)?
  private lateralView: Rule<Step> = this.rule("lateralView", () => {
    const start = this.here();
    const outer = this.take("LATERAL VIEW") && this.has(0, "OUTER", T.isName);
    const name = this.read(this.path);
    const args = this.bracketed(() => this.OPTION1(() => this.read(this.expressions))) ?? [];
    const table = this.read(this.name);
    const columns = this.when(
      2,
      () => this.atAlias(),
      () => (this.has(3, "AS", T.isName), this.list(0, this.name)),
    );
    return this.from(start, { kind: "lateralView", outer, name, args, table, columns: columns ?? [] });
  });

  // turn: (pivot | unpivot) ('AS'? name)?
  private turn: Rule<Step> = this.rule("turn", () => {
    const start = this.here();
    const turn = this.OR([{ ALT: () => this.read(this.pivot) }, { ALT: () => this.read(this.unpivot) }]);
    // Only Spark 4 has an alias after PIVOT. To it, `PIVOT (...) LEFT JOIN u` is an inner join of a table named `left`.
    const hasAlias = this.reading.isSpark4 || turn.kind === "unpivot";
    const alias = this.plainAlias(0, (token) => T.isName(token) && (hasAlias || !endsItem(token)));
    if (alias && turn.kind === "pivot") this.isNew("an alias after PIVOT");
    return this.from(start, { ...turn, alias });
  });

  // pivot: 'PIVOT' '(' namedExpression (',' namedExpression)* 'FOR' (name | names)
  //   'IN' '(' pivotValue (',' pivotValue)* ')' ')'
  private pivot: Rule<Step> = this.rule("pivot", () =>
    this.from(this.here(), {
      kind: "pivot",
      aggregates: this.take("PIVOT (") && this.list(0, this.namedExpression),
      columns:
        this.take("FOR") &&
        this.OR([{ ALT: () => [this.read(this.name)] }, { ALT: () => this.read(this.names) }]),
      values: this.take("IN") && this.closed(this.bracketed(() => this.list(1, this.pivotValue))),
    }),
  );

  // pivotValue: expression ('AS'? name)?
  private pivotValue: Rule<Expression> = this.rule("pivotValue", () => {
    const operand = this.read(this.expression);
    const name = this.plainAlias(0);
    return name
      ? this.from(operand.start, { kind: "alias", operand, names: [name], bracketed: false })
      : operand;
  });

  // unpivot: 'UNPIVOT' (('INCLUDE' | 'EXCLUDE') 'NULLS')?
  //   '(' (name | names) 'FOR' name 'IN' '(' unpivotColumns (',' unpivotColumns)* ')' ')'
  private unpivot: Rule<Step> = this.rule("unpivot", () => {
    const start = this.here();
    this.take("UNPIVOT");
    const includeNulls =
      this.OPTION(() => this.oneOf(0, { "INCLUDE NULLS": true, "EXCLUDE NULLS": false })) ?? false;
    this.take("(");
    const several = this.peek().word === "(";
    const values = this.OR1([{ ALT: () => [this.read(this.name)] }, { ALT: () => this.read(this.names) }]);
    const name = this.take("FOR") && this.read(this.name);
    this.take("IN (");
    const sets = [this.readWith(this.unpivotColumns, several)];
    this.MANY(() => this.take(",") && sets.push(this.readWith(this.unpivotColumns, several)));
    return this.take(") )") && this.from(start, { kind: "unpivot", includeNulls, values, name, sets });
  });

  /** There are brackets if, and only if, the columns for the values had them. */
  // unpivotColumns: (path | '(' path (',' path)* ')') ('AS'? name)?
  private unpivotColumns: Rule<UnpivotColumns, [boolean]> = this.rule("unpivotColumns", (several) =>
    this.from(this.here(), {
      columns: this.OR([
        { GATE: () => !several, ALT: () => [this.read(this.path)] },
        { GATE: () => several, ALT: () => this.bracketed(() => this.list(0, this.path)) },
      ]),
      alias: this.plainAlias(0),
    }),
  );
}
