/** What operators apply to: the simplest expressions, with their signs, subscripts and fields. */
import type { IOrAlt } from "chevrotain";
import {
  among,
  isNumber,
  isOpen,
  isText,
  mayBeList,
  opensNames,
  opensQuery,
  startsExpression,
  wordsInside,
} from "../ahead.js";
import * as T from "../tokens.js";
import type { Branch, Expression, Name, Path, Star } from "../tree.js";
import { Mismatch, type Rule } from "./base.js";
import { CallGrammar, startsSpecialCall } from "./calls.js";
import { startsIntervalPart } from "./literals.js";

const isSign = among("- + ~");
const startsSuffix = among("[ . :: : COLLATE");
/** Spark takes these for functions when they stand alone and no column has the name. */
const bareFunctions = /^(?:current_(?:date|time|timestamp|user|path)|(?:session_)?user|localtime)$/i;

export abstract class OperandGrammar extends CallGrammar {
  // operand: ('-' | '+' | '~') operand | primary suffix*
  protected operand: Rule<Expression> = this.rule("operand", () =>
    this.leave(this.enter(), this.OR(this.operands)),
  );

  private readonly operands: IOrAlt<Expression>[] = [
    {
      GATE: () => isSign(this.peek()) && !this.sees("-", isNumber),
      ALT: () =>
        this.from(this.here(), {
          kind: "unary",
          operator: this.oneOf(1, { "-": "-", "+": "+", "~": "~" }),
          operand: this.read(this.operand),
        }),
    },
    {
      ALT: () => {
        let operand = this.OR2(this.primaries);
        if (!this.RECORDING_PHASE && !startsSuffix(this.peek())) return operand;
        this.MANY({ GATE: this.atSuffix, DEF: () => (operand = this.readWith(this.suffix, operand)) });
        return operand;
      },
    },
  ];

  private readonly atSuffix = (): boolean => !this.sees("COLLATE") || this.seems("COLLATE", T.isName);

  // primary: number | string | parameter | star | lambda | subquery | row | case | cast | struct | interval | typed
  //   | constant | identifier call? | specialCall | reference
  private readonly primaries: IOrAlt<Expression>[] = [
    { ALT: () => this.read(this.number) },
    { ALT: () => this.read(this.string) },
    { ALT: () => this.read(this.parameter) },
    { ALT: () => this.readWith(this.star, []) },
    { GATE: () => this.peek().after.word === "->", ALT: () => this.read(this.lambda) },
    { GATE: () => this.atSubquery(), ALT: () => this.read(this.subquery) },
    { ALT: () => this.read(this.row) },
    { GATE: () => this.seems("CASE", startsExpression), ALT: () => this.read(this.caseExpression) },
    {
      GATE: () => wordsInside(this.peek().next).includes("AS") && this.guess(),
      ALT: () => this.read(this.cast),
    },
    { GATE: () => this.seems("STRUCT ("), ALT: () => this.read(this.struct) },
    { GATE: () => this.seems("INTERVAL", startsIntervalPart), ALT: () => this.read(this.interval) },
    { GATE: () => isText(this.peek().next), ALT: () => this.read(this.typed) },
    { GATE: () => !isOpen(this.peek().next), ALT: () => this.read(this.constant) },
    { GATE: () => this.atIdentifier(), ALT: () => this.read(this.computedReference) },
    {
      GATE: () => startsSpecialCall(this.peek(), this.reading.isSpark4) && this.guess(),
      ALT: () => this.read(this.specialCall),
    },
    { ALT: () => this.read(this.reference) },
  ];

  // suffix: '[' value ']' | '.' name | '::' type | ':' variantPath | 'COLLATE' path
  private suffix: Rule<Expression, [Expression]> = this.rule("suffix", (operand) => {
    this.enter();
    const start = this.ACTION(() => operand.start);
    const subscript = (): Expression => {
      const index = this.take("[") && this.read(this.value);
      return this.take("]") && this.from(start, { kind: "subscript", operand, index });
    };
    const field = (): Expression => this.from(start, { kind: "field", operand, name: this.read(this.name) });
    const cast = (): Expression =>
      this.from(start, { kind: "cast", operand, type: this.read(this.type), try: false });
    const variant = (): Expression =>
      this.from(start, { kind: "variantPath", operand, path: this.read(this.variantPath) });
    const collate = (): Expression =>
      this.from(start, { kind: "collate", operand, collation: this.read(this.path) });
    return this.OR([
      { ALT: subscript },
      { ALT: () => this.take(".") && field() },
      { ALT: () => this.take("::") && this.isNew("`::`") && cast() },
      { ALT: () => this.take(":") && this.isNew("a path after `:`") && variant() },
      { ALT: () => this.take("COLLATE") && this.isNew("COLLATE") && collate() },
    ]);
  });

  // variantPath: (name | variantKey) ('.' name | variantKey)*
  private variantPath: Rule<string> = this.rule("variantPath", () => {
    const start = this.here();
    const key = { ALT: () => this.read(this.variantKey) };
    this.OR([{ ALT: () => this.read(this.name) }, key]);
    this.MANY(() => this.OR1([{ ALT: () => this.take(".") && this.read(this.name) }, key]));
    return this.reading.text.slice(start, this.end());
  });

  // variantKey: '[' (NUMBER | STRING) ']'
  private variantKey: Rule<unknown> = this.rule("variantKey", () => {
    this.take("[");
    this.OR([{ ALT: () => this.token(T.Numeral) }, { ALT: () => this.token(T.Text) }]);
    return this.take("]");
  });

  // reference: path (call | '.' star)?
  private reference: Rule<Expression> = this.rule("reference", () => {
    const start = this.here();
    const path = this.read(this.path);
    const longer = this.when(
      0,
      () => isOpen(this.peek()) || this.sees(". *"),
      () =>
        this.OR<Expression>([
          { ALT: () => this.readWith(this.call, path) },
          { ALT: () => this.take(".") && this.readWith(this.star, path) },
        ]),
    );
    if (longer) return this.from(start, longer);
    const isBare = path.length === 1 && bareFunctions.test((path[0] as Name).text);
    return this.from(
      start,
      isBare ? { kind: "call", name: path, args: [], syntax: "bare" } : { kind: "column", path },
    );
  });

  // computedReference: identifier call?
  private computedReference: Rule<Expression> = this.rule("computedReference", () => {
    const name = this.read(this.identifier);
    return this.OPTION(() => this.readWith(this.call, name)) ?? name;
  });

  // star: '*' ('EXCEPT' '(' path (',' path)* ')')?
  private star: Rule<Star, [Path]> = this.rule("star", (qualifier) => {
    const start = this.here();
    this.take("*");
    const except = this.after(
      0,
      "EXCEPT",
      () => this.isNew("`* EXCEPT`", start) && this.bracketed(() => this.list(0, this.path)),
      (open) => isOpen(open) && !opensQuery(open),
    );
    return this.from(start, { kind: "star", qualifier, except: except ?? [] });
  });

  // lambda: (name | '(' name (',' name)+ ')') '->' expression
  private lambda: Rule<Expression> = this.rule("lambda", () => {
    const first = this.peek();
    const parameters = this.OR([{ ALT: () => [this.read(this.name)] }, { ALT: () => this.read(this.names) }]);
    if (opensNames(first) && parameters.length === 1) throw new Mismatch(this.peek());
    const body = this.take("->") && this.read(this.expression);
    return this.from(first.startOffset, { kind: "lambda", parameters, body });
  });

  // subquery: '(' query ')'
  private subquery: Rule<Expression> = this.rule("subquery", () =>
    this.from(this.here(), { kind: "subquery", query: this.bracketed(() => this.read(this.query)) }),
  );

  // row: '(' expression ')' | '(' namedExpression (',' namedExpression)+ ')'
  private row: Rule<Expression> = this.rule("row", () => {
    const start = this.here();
    const items = this.take("(") && this.list(0, this.namedExpression);
    const only = items.length === 1 ? items[0] : undefined;
    if (only?.kind === "alias") throw new Mismatch(this.peek());
    return this.take(")") && this.from(start, only ?? { kind: "struct", items, keyword: false });
  });

  // struct: 'STRUCT' '(' (namedExpression (',' namedExpression)*)? ')'
  private struct: Rule<Expression> = this.rule("struct", () => {
    const start = this.here();
    this.take("STRUCT");
    const items = this.bracketed(() => this.OPTION(() => this.list(0, this.namedExpression)));
    return this.from(start, { kind: "struct", items: items ?? [], keyword: true });
  });

  // caseExpression: 'CASE' expression? branch+ ('ELSE' expression)? 'END'
  private caseExpression: Rule<Expression> = this.rule("caseExpression", () => {
    const start = this.here();
    this.take("CASE");
    const operand = this.when(
      0,
      () => !this.seems("WHEN", startsExpression),
      () => this.read(this.expression),
    );
    const branches: Branch[] = [];
    this.AT_LEAST_ONE(() => branches.push(this.read(this.branch)));
    const otherwise = this.after(1, "ELSE", () => this.read(this.expression));
    return this.take("END") && this.from(start, { kind: "case", operand, branches, otherwise });
  });

  // branch: 'WHEN' expression 'THEN' expression
  private branch: Rule<Branch> = this.rule("branch", () =>
    this.from(this.here(), {
      when: this.take("WHEN") && this.read(this.expression),
      then: this.take("THEN") && this.read(this.expression),
    }),
  );

  // cast: ('CAST' | 'TRY_CAST') '(' expression 'AS' type ')'
  private cast: Rule<Expression> = this.rule("cast", () =>
    this.from(this.here(), {
      kind: "cast",
      try: this.oneOf(0, { CAST: false, TRY_CAST: true }),
      operand: this.take("(") && this.read(this.expression),
      type: this.take("AS") && this.closed(this.read(this.type)),
    }),
  );

  /** Spark takes `(VALUES (1), (2))` for a row, whose first item calls a function. */
  private atSubquery(): boolean {
    const open = this.peek();
    return opensQuery(open) && this.guess(!mayBeList(open) || !wordsInside(open).includes(","));
  }
}
