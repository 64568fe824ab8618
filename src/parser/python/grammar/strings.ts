import type { Expression, Field, StringPart } from "../ast.js";
import { refuse, spanOf } from "../errors.js";
import { concatenate, decode, joinText, type Piece, plainPiece } from "../literals.js";
import * as T from "../tokens.js";
import { BaseGrammar, type Rule } from "./base.js";

export abstract class StringGrammar extends BaseGrammar {
  protected abstract groupContent: Rule<Expression, [start: number]>;

  // strings: (STRING | INTERPOLATION_START parts INTERPOLATION_END)+
  protected strings: Rule<Expression> = this.rule("strings", () => {
    const start = this.here();
    const pieces: Piece[] = [];
    this.AT_LEAST_ONE(() => {
      this.OR([
        {
          ALT: () => {
            const token = this.CONSUME(T.StringLiteral);
            this.ACTION(() => pieces.push(plainPiece(token)));
          },
        },
        {
          ALT: () => {
            const form = /t/i.test(this.CONSUME(T.InterpolationStart).image) ? "template" : "formatted";
            pieces.push({ form, parts: this.SUBRULE(this.parts) });
            this.CONSUME(T.InterpolationEnd);
          },
        },
      ]);
    });
    return this.ACTION(() => concatenate(pieces, { start, end: this.end() }));
  });

  // parts: (TEXT | field)*
  private parts: Rule<StringPart[]> = this.rule("parts", () => {
    const parts: StringPart[][] = [];
    this.MANY(() => {
      this.OR([
        {
          ALT: () => {
            const token = this.CONSUME(T.Text);
            this.ACTION(() => parts.push(decode(token.image, token, token.tokenType === T.RawText)));
          },
        },
        { ALT: () => parts.push(this.SUBRULE(this.field)) },
      ]);
    });
    return joinText(parts.flat());
  });

  // field: '{' groupContent '='? ('!' letter)? (':' parts)? '}'
  private field: Rule<StringPart[]> = this.rule("field", () => {
    this.CONSUME(T.FieldStart);
    const value = this.SUBRULE(this.groupContent, { ARGS: [this.here()] });
    const echo = this.OPTION(() => this.CONSUME(T.FieldEcho).image);
    const mark = this.OPTION2(() => this.CONSUME(T.FieldConversion));
    const spec = this.OPTION3(() => {
      this.CONSUME(T.FieldSpec);
      return this.SUBRULE(this.parts);
    });
    this.CONSUME(T.FieldEnd);
    return this.ACTION(() => {
      if (mark && !/^![rsa]$/.test(mark.image)) refuse("a conversion is `!r`, `!s` or `!a`", spanOf(mark));
      const conversion = (mark?.image[1] ?? (echo && !spec ? "r" : null)) as Field["conversion"];
      return [echo ?? "", { kind: "Field", value, conversion, spec: spec ?? null }];
    });
  });
}
