import type { Expression, Field, StringPart } from "../ast.js";
import { refuse, spanOf } from "../errors.js";
import { concatenate, decode, joinText, type Piece, plainPiece, simpleString } from "../literals.js";
import * as T from "../tokens.js";
import { Tape } from "./tape.js";

export abstract class Strings extends Tape {
  protected abstract groupContent(start: number): Expression;

  // strings: (STRING | INTERPOLATION_START parts INTERPOLATION_END)+
  strings(): Expression {
    const first = this.take();
    const simple = this.atString() ? undefined : simpleString(first);
    if (simple) return simple;
    const pieces = [this.piece(first)];
    while (this.atString()) pieces.push(this.piece(this.take()));
    return concatenate(pieces, { start: first.startOffset, end: this.end });
  }

  private atString(): boolean {
    return this.type === T.StringLiteral || this.type === T.InterpolationStart;
  }

  private piece(token: T.Token): Piece {
    if (token.tokenType === T.StringLiteral) return plainPiece(token);
    const parts = this.parts();
    this.expect(T.InterpolationEnd);
    return { form: /t/i.test(token.image) ? "template" : "formatted", parts };
  }

  // parts: (TEXT | field)*
  private parts(): StringPart[] {
    const parts: StringPart[][] = [];
    for (;;) {
      const { token, type } = this;
      if (type === T.FieldStart) parts.push(this.field());
      else if (type !== T.Text && type !== T.RawText) return joinText(parts.flat());
      else parts.push(decode(this.take().image, token, type === T.RawText));
    }
  }

  // field: '{' groupContent '='? ('!' letter)? (':' parts)? '}'
  private field(): StringPart[] {
    this.take();
    const value = this.groupContent(this.token.startOffset);
    const echo = this.type === T.FieldEcho ? this.take().image : "";
    const mark = this.type === T.FieldConversion ? this.take() : undefined;
    const spec = this.takes(T.FieldSpec) ? this.parts() : null;
    this.expect(T.FieldEnd);
    if (mark && !/^![rsa]$/.test(mark.image)) refuse("a conversion is `!r`, `!s` or `!a`", spanOf(mark));
    const conversion = (mark?.image[1] ?? (echo && !spec ? "r" : null)) as Field["conversion"];
    return [echo, { kind: "Field", value, conversion, spec }];
  }
}
