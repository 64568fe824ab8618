/** One item of a FROM clause: a table, a function, VALUES or something in brackets, with its alias. */
import {
  among,
  isOpen,
  isText,
  joinsTables,
  opensQuery,
  startsExpression,
  startsQuery,
  startsRelation,
  type Test,
  wordsInside,
} from "../ahead.js";
import { withSteps } from "../precedence.js";
import * as T from "../tokens.js";
import type { Expression, Identifier, Path, Query, Step } from "../tree.js";
import type { Rule } from "./base.js";
import { ExpressionGrammar } from "./expressions.js";

type Table = Extract<Query, { kind: "table" }>;

const namesVersion = among("VERSION SYSTEM_VERSION");
const namesTime = among("TIMESTAMP SYSTEM_TIME");
const namesMethod = among("SYSTEM BERNOULLI");
const canNameTable: Test = (token) => T.isName(token) && !joinsTables(token);

function startsTimeTravel(first: T.Token): boolean {
  const token = first.word === "FOR" ? first.next : first;
  return (
    (namesVersion(token) || namesTime(token)) && token.next.word === "AS" && token.next.next.word === "OF"
  );
}

export abstract class TableGrammar extends ExpressionGrammar {
  protected abstract joined: Rule<Query>;

  // source: (values | (derived | '(' joined ')') sample? | objectName (tableArguments | table sample?)) tableAlias?
  protected source: Rule<Query> = this.rule("source", () => {
    const depth = this.enter();
    const start = this.here();
    const input = this.OR<Query>([
      { GATE: () => this.atValues(), ALT: () => this.read(this.values) },
      {
        GATE: () => opensQuery(this.peek()) && this.guess(),
        ALT: () => this.from(start, { kind: "derived", query: this.bracketed(() => this.read(this.query)) }),
      },
      {
        ALT: () =>
          this.from(
            start,
            this.bracketed(() => this.read(this.joined)),
          ),
      },
      { ALT: () => this.read(this.namedSource) },
    ]);
    const steps: Step[] = [];
    this.when(
      0,
      () => input.kind !== "values" && input.kind !== "tableFunction" && this.atSample(),
      () => steps.push(this.read(this.sample)),
    );
    return this.leave(depth, this.withAlias(1, input, steps));
  });

  // namedSource: objectName ('(' (tableArgument (',' tableArgument)*)? ')' | timeTravel? ('WITH' skipped)?)
  private namedSource: Rule<Query> = this.rule("namedSource", () => {
    const start = this.here();
    const isStream =
      this.reading.isSpark4 && this.peek().word === "STREAM" && startsRelation(this.peek().next);
    const name = this.read(this.objectName);
    if (isStream) this.object("we do not read STREAM, which Spark 4 takes for a keyword here", start);
    const args = this.OPTION(() =>
      this.bracketed(() => this.OPTION1(() => this.list(0, this.tableArgument)) ?? []),
    );
    if (args && Array.isArray(name) && name.length > 1) {
      this.isNew("a table function with a qualified name", start);
    }
    if (args) this.objectToIdentifier(name, args);
    const asOf = this.when(
      2,
      () => !args && startsTimeTravel(this.peek()) && this.guess(),
      () => this.read(this.timeTravel),
    );
    this.when(
      3,
      () => !args && this.sees("WITH", (open) => wordsInside(open).includes("=")),
      () => this.take("WITH") && this.isNew("options after a table") && this.read(this.skipped),
    );
    return this.from(start, args ? { kind: "tableFunction", name, args } : { kind: "table", name, asOf });
  });

  // tableArgument: (name '=>')? tableValue
  private tableArgument: Rule<Expression> = this.rule("tableArgument", () => this.named(this.tableValue));

  // tableValue: 'TABLE' '(' (query | objectName) ')' | expression
  private tableValue: Rule<Expression> = this.rule("tableValue", () => {
    const start = this.here();
    const query = (): Query =>
      this.OR1<Query>([
        { GATE: () => startsQuery(this.peek()), ALT: () => this.read(this.query) },
        { ALT: () => this.table(this.here(), this.read(this.objectName)) },
      ]);
    return this.OR<Expression>([
      {
        GATE: () => this.seems("TABLE ("),
        ALT: () =>
          this.take("TABLE") && this.from(start, { kind: "tableArgument", query: this.bracketed(query) }),
      },
      { ALT: () => this.read(this.expression) },
    ]);
  });

  // timeTravel: 'FOR'? (('VERSION' | 'SYSTEM_VERSION') 'AS' 'OF' (number | string)
  //   | ('TIMESTAMP' | 'SYSTEM_TIME') 'AS' 'OF' value)
  private timeTravel: Rule<Table["asOf"]> = this.rule("timeTravel", () => {
    const start = this.here();
    this.has(0, "FOR");
    const kind = namesVersion(this.token(T.Name)) ? "version" : "timestamp";
    const value = this.take("AS OF") && this.read(this.value);
    if (kind === "version" && !["number", "string", "parameter"].includes(value.kind)) {
      this.object("a version is a number or a string", start);
    }
    return this.from(start, { kind, value });
  });

  // values: 'VALUES' expressions
  protected values: Rule<Query> = this.rule("values", () =>
    this.from(this.here(), { kind: "values", rows: this.take("VALUES") && this.read(this.expressions) }),
  );

  // sample: 'TABLESAMPLE' ('SYSTEM' | 'BERNOULLI')?
  //   '(' ('BUCKET' NUMBER 'OUT' 'OF' NUMBER | number 'PERCENT' | expression 'ROWS') ')' ('REPEATABLE' '(' number ')')?
  protected sample: Rule<Step> = this.rule("sample", () => {
    const start = this.here();
    this.take("TABLESAMPLE");
    this.OPTION(() => this.token(T.Name) && this.isNew("a method of sampling"));
    const bucket = (): unknown =>
      this.take("BUCKET") && this.token(T.Numeral) && this.take("OUT OF") && this.token(T.Numeral);
    const share = (): unknown => this.read(this.number) && this.take("PERCENT");
    const rows = (): unknown => this.read(this.expression) && this.take("ROWS");
    this.bracketed(() =>
      this.OR([
        { GATE: () => this.seems("BUCKET"), ALT: bucket },
        { GATE: () => this.peek().next.word === "PERCENT", ALT: share },
        { ALT: rows },
      ]),
    );
    this.after(1, "REPEATABLE (", () => this.closed(this.read(this.number)), startsExpression);
    return this.from(start, { kind: "sample" });
  });

  // tableAlias: 'AS'? name names?
  private tableAlias: Rule<Step> = this.rule("tableAlias", () => {
    const start = this.here();
    this.has(0, "AS", canNameTable);
    const name = this.read(this.name);
    return this.from(start, { kind: "as", name, columns: this.OPTION1(() => this.read(this.names)) ?? [] });
  });

  protected table(start: number, name: Path | Identifier): Query {
    return this.from(start, { kind: "table", name });
  }

  /** Reads `tableAlias?`, and returns the input with its steps. */
  protected withAlias(index: number, input: Query, steps: Step[]): Query {
    this.when(
      index,
      () => this.atAlias(canNameTable, true),
      () => steps.push(this.read(this.tableAlias)),
    );
    return withSteps(input, steps);
  }

  private atSample(): boolean {
    return this.seems("TABLESAMPLE", (token) => isOpen(namesMethod(token) ? token.next : token));
  }

  /** In `FROM values v`, the keyword is the name of a table. */
  private atValues(): boolean {
    if (!this.sees("VALUES", startsExpression)) return false;
    const { next } = this.peek();
    return this.guess(!T.isName(next) || isOpen(next.next) || isText(next.next));
  }
}
