/** Literals, intervals and parameter markers. */
import { textOf } from "../../schemas/ddl-tokens.js";
import { among, isNumber, isText } from "../ahead.js";
import * as T from "../tokens.js";
import type { Expression, IntervalPart } from "../tree.js";
import type { Rule } from "./base.js";
import { NameGrammar } from "./names.js";

const isSign = among("+ -");
const isRangeUnit = among("YEAR MONTH DAY HOUR MINUTE SECOND");
const isUnit = ({ word }: T.Token): boolean =>
  /^(?:YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|(?:MILLI|MICRO|NANO)?SECOND)S?$/.test(word);

/** Says whether an amount and its unit come next. */
export function startsIntervalPart(first: T.Token): boolean {
  let token = isSign(first) ? first.next : first;
  if (isNumber(token)) return /^[\d.]+$/.test(token.image) && isUnit(token.next);
  if (!isText(token)) return false;
  while (isText(token)) token = token.next;
  return isUnit(token);
}

export abstract class LiteralGrammar extends NameGrammar {
  // text: STRING+
  protected text: Rule<string> = this.rule("text", () => {
    let value = "";
    this.AT_LEAST_ONE(() => (value += textOf(this.token(T.Text))));
    return value;
  });

  // string: text
  protected string: Rule<Expression> = this.rule("string", () =>
    this.from(this.here(), { kind: "string", value: this.read(this.text) }),
  );

  // number: '-'? NUMBER
  protected number: Rule<Expression> = this.rule("number", () => {
    const start = this.here();
    const sign = this.OPTION(() => this.take("-")) ? "-" : "";
    return this.from(start, { kind: "number", text: sign + this.token(T.Numeral).image });
  });

  // constant: 'NULL' | 'TRUE' | 'FALSE'
  protected constant: Rule<Expression> = this.rule("constant", () => {
    const start = this.here();
    const value = this.oneOf(0, { NULL: null, TRUE: true, FALSE: false });
    return this.from(start, value === null ? { kind: "null" } : { kind: "boolean", value });
  });

  // typed: NAME STRING
  protected typed: Rule<Expression> = this.rule("typed", () => {
    const start = this.here();
    const type = this.token(T.Name).image.toLowerCase();
    const value = textOf(this.token(T.Text));
    if (type === "time") this.isNew("a TIME literal", start);
    else if (!/^(?:date|timestamp(?:_[ln]tz)?|interval|x)$/.test(type)) {
      this.object("Spark has no literal of this type", start);
    }
    return this.from(start, { kind: "typed", type, value });
  });

  // interval: 'INTERVAL' intervalPart ('TO' UNIT | intervalPart*)
  protected interval: Rule<Expression> = this.rule("interval", () => {
    const start = this.here();
    this.take("INTERVAL");
    const first = this.read(this.intervalPart);
    const parts = [first];
    const to = this.when(
      0,
      () => isRangeUnit(this.LA(0) as T.Token) && this.sees("TO", isRangeUnit),
      () => this.take("TO") && this.token(T.Name).image.toLowerCase(),
    );
    if (to && !first.quoted) this.object("an interval with TO needs its amount as a string", start);
    this.MANY({
      GATE: () => !to && startsIntervalPart(this.peek()),
      DEF: () => parts.push(this.read(this.intervalPart)),
    });
    return this.from(start, { kind: "interval", parts, to });
  });

  // intervalPart: ('+' | '-')? (NUMBER | text) UNIT
  private intervalPart: Rule<IntervalPart> = this.rule("intervalPart", () => {
    const start = this.here();
    const negated = this.OPTION(() => this.oneOf(0, { "+": false, "-": true }));
    const quoted = isText(this.peek());
    const size = this.OR1([{ ALT: () => this.token(T.Numeral).image }, { ALT: () => this.read(this.text) }]);
    const unit = this.token(T.Name).image.toLowerCase().replace(/s$/, "");
    const amount = this.ACTION(() => (negated ? `-${size.replace(/^\+/, "")}`.replace(/^--/, "") : size));
    return this.from(start, { amount, quoted, unit });
  });

  // parameter: ':' name | '?'
  protected parameter: Rule<Expression> = this.rule("parameter", () => {
    const start = this.here();
    const key = this.OR<string | number>([
      { ALT: () => this.take(":") && this.read(this.name).text },
      { ALT: () => this.take("?") && this.reading.positions++ },
    ]);
    return this.from(start, { kind: "parameter", key });
  });
}
