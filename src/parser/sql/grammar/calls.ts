/** Calls of functions, both plain ones and those that have keywords among their arguments. */
import type { IOrAlt } from "chevrotain";
import { among, isOpen, isText, startsExpression, startsRelation, wordsInside } from "../ahead.js";
import * as T from "../tokens.js";
import type { Call, Expression, Identifier, Name, Path } from "../tree.js";
import type { Rule } from "./base.js";
import { WindowGrammar } from "./windows.js";

type Arguments = Pick<Call, "args" | "syntax" | "nulls">;

const takesUnit = among("TIMESTAMPADD DATEADD DATE_ADD TIMESTAMPDIFF DATEDIFF DATE_DIFF");
const isUnit = among("YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND");
const isTrimSide = among("BOTH LEADING TRAILING");

/** For each function with a syntax of its own, the words in its brackets that show that syntax to be in use. */
const telltales: Record<string, string[] | undefined> = {
  EXTRACT: ["FROM"],
  SUBSTR: ["FROM", "FOR"],
  SUBSTRING: ["FROM", "FOR"],
  TRIM: ["FROM"],
  POSITION: ["IN"],
  OVERLAY: ["PLACING"],
  FIRST: ["IGNORE"],
  LAST: ["IGNORE"],
  ANY_VALUE: ["IGNORE"],
};

export function startsSpecialCall(name: T.Token, isSpark4: boolean): boolean {
  const { next: open } = name;
  if (!isOpen(open)) return false;
  if (takesUnit(name) || (isSpark4 && name.word === "TIMEDIFF")) {
    const hasUnit = (isUnit(open.next) || isText(open.next)) && open.next.next.word === ",";
    return hasUnit && wordsInside(open).filter((word) => word === ",").length === 2;
  }
  return telltales[name.word]?.some((word) => wordsInside(open).includes(word)) === true;
}

const asString = ({ text, start, end }: Name): Expression => ({ kind: "string", value: text, start, end });

export abstract class CallGrammar extends WindowGrammar {
  // call: '(' (('DISTINCT' | 'ALL')? argument (',' argument)*)? ')' ('WITHIN' 'GROUP' '(' 'ORDER' 'BY' sortKeys ')')?
  //   ('FILTER' '(' 'WHERE' expression ')')? (('IGNORE' | 'RESPECT') 'NULLS')? ('OVER' window)?
  protected call: Rule<Call, [Path | Identifier]> = this.rule("call", (name) => {
    this.take("(");
    const distinct = this.quantifier(0);
    const args = this.OPTION1(() => this.list(0, this.argument)) ?? [];
    this.take(")");
    const withinGroup = this.after(2, "WITHIN GROUP (", () =>
      this.closed(this.take("ORDER BY") && this.read(this.sortKeys)),
    );
    const filter = this.after(3, "FILTER ( WHERE", () => this.closed(this.read(this.expression)));
    const nulls = this.when(
      4,
      () => this.peek().next.word === "NULLS",
      () => this.oneOf(1, { "IGNORE NULLS": "ignore", "RESPECT NULLS": "respect" }),
    );
    const over = this.after(5, "OVER", () => this.read(this.window), startsRelation);
    return this.ACTION(() => {
      const { start } = Array.isArray(name) ? (name[0] as Name) : name;
      const last = Array.isArray(name) ? name.at(-1)?.text.toLowerCase() : undefined;
      this.objectToIdentifier(name, args);
      if (withinGroup && !/^percentile_(?:cont|disc)$/.test(last ?? "")) this.isNew("WITHIN GROUP", start);
      return this.from(start, { kind: "call", name, args, distinct, withinGroup, filter, nulls, over });
    });
  });

  // argument: (name '=>')? expression
  private argument: Rule<Expression> = this.rule("argument", () => this.named(this.expression));

  // specialCall: name '(' (extract | substring | trim | position | overlay | withUnit | ignoringNulls) ')'
  protected specialCall: Rule<Call> = this.rule("specialCall", () => {
    const first = this.peek();
    const name = [this.read(this.name)];
    const form = (words: RegExp, rule: Rule<Arguments>): IOrAlt<Arguments> => ({
      GATE: () => words.test(first.word),
      ALT: () => this.read(rule),
    });
    const rest = this.bracketed(() =>
      this.OR([
        form(/^EXTRACT$/, this.extract),
        form(/^SUBSTR/, this.substring),
        form(/^TRIM$/, this.trim),
        form(/^POSITION$/, this.position),
        form(/^OVERLAY$/, this.overlay),
        form(/ADD$|DIFF$/, this.withUnit),
        form(/^(?:FIRST|LAST|ANY_VALUE)$/, this.ignoringNulls),
      ]),
    );

    return this.from(first.startOffset, { kind: "call", name, ...rest });
  });

  // extract: name 'FROM' value
  private extract: Rule<Arguments> = this.rule("extract", () => ({
    syntax: "keywords",
    args: [asString(this.read(this.name)), this.take("FROM") && this.read(this.value)],
  }));

  // substring: value ('FROM' | ',') value (('FOR' | ',') value)?
  private substring: Rule<Arguments> = this.rule("substring", () => {
    const args = [this.read(this.value), this.oneOf(0, { FROM: true, ",": true }) && this.read(this.value)];
    this.OPTION(() => this.oneOf(1, { FOR: true, ",": true }) && args.push(this.read(this.value)));
    return { syntax: "keywords", args };
  });

  // trim: ('BOTH' | 'LEADING' | 'TRAILING')? value? 'FROM' value
  private trim: Rule<Arguments> = this.rule("trim", () => {
    const side = this.when(
      0,
      () => isTrimSide(this.peek()) && this.guess(),
      () => this.token(T.Name).image.toLowerCase() as Call["syntax"],
    );
    const characters = this.when(
      1,
      () => !this.seems("FROM"),
      () => this.read(this.value),
    );
    const operand = this.take("FROM") && this.read(this.value);
    return { syntax: side ?? "both", args: characters ? [operand, characters] : [operand] };
  });

  // position: value 'IN' value
  private position: Rule<Arguments> = this.rule("position", () => ({
    syntax: "keywords",
    args: [this.read(this.value), this.take("IN") && this.read(this.value)],
  }));

  // overlay: value 'PLACING' value 'FROM' value ('FOR' value)?
  private overlay: Rule<Arguments> = this.rule("overlay", () => {
    const args = [this.read(this.value)];
    for (const keyword of ["PLACING", "FROM"]) args.push(this.take(keyword) && this.read(this.value));
    this.after(0, "FOR", () => args.push(this.read(this.value)));
    return { syntax: "keywords", args };
  });

  // withUnit: (UNIT | string) ',' value ',' value
  private withUnit: Rule<Arguments> = this.rule("withUnit", () => {
    const start = this.here();
    const quoted = (): Expression => {
      const unit = this.read(this.string);
      this.object("Spark takes this unit only without quotes", start);
      return unit;
    };
    const unit = this.OR([{ ALT: () => asString(this.read(this.name)) }, { ALT: quoted }]);
    const next = (): Expression => this.take(",") && this.read(this.value);
    return { syntax: "unit", args: [unit, next(), next()] };
  });

  // ignoringNulls: expression 'IGNORE' 'NULLS'
  private ignoringNulls: Rule<Arguments> = this.rule("ignoringNulls", () => ({
    args: [this.read(this.expression)],
    nulls: this.take("IGNORE NULLS") && "ignore",
  }));

  /** Reads `(name '=>')? rule`. */
  protected named(rule: Rule<Expression>): Expression {
    const start = this.here();
    const name = this.when(
      0,
      () => this.peek().next.word === "=>",
      () => [this.read(this.name), this.take("=>")] as const,
    )?.[0];
    const value = this.read(rule);
    return name ? this.from(start, { kind: "namedArgument", name, value }) : value;
  }

  /** Reads `('DISTINCT' | 'ALL')?` before an expression, and says whether it was the first. */
  protected quantifier(index: number): boolean {
    const atQuantifier = (): boolean =>
      this.seems("DISTINCT", startsExpression) || this.seems("ALL", startsExpression);
    return this.when(index, atQuantifier, () => this.oneOf(index, { DISTINCT: true, ALL: false })) === true;
  }

  /** Reads the `)` after something that has been read. */
  protected closed<Result>(result: Result): Result {
    return this.take(")") && result;
  }
}
