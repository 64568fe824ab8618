import type { Expression, UnaryOperator } from "../ast.js";
import { refuse, spanOf } from "../errors.js";
import * as T from "../tokens.js";
import { bareName, checkUnstarred } from "../validate.js";
import { combine, infixLevels, Level, operandLevel } from "./operators.js";
import { Signatures } from "./signatures.js";

export class Expressions extends Signatures {
  // whole: expressions NEWLINE
  whole(): Expression {
    const expression = this.expressions();
    if (this.type !== T.Newline) this.expect(T.Newline);
    return expression;
  }

  // assignedValue: expressions | yield
  assignedValue(): Expression {
    return this.type === T.Yield ? this.yield() : this.expressions();
  }

  // element: named | '*' operation
  element(level: number = Level.bitwise): Expression {
    return this.type === T.Star ? this.starred(level) : this.named();
  }

  // named: expression (':=' expression)?
  named(): Expression {
    const start = this.token.startOffset;
    const left = this.expression();
    if (this.type !== T.Walrus) return left;
    this.take();
    const target = bareName(left, start, ":=");
    return { kind: "Named", target, value: this.expression(), start, end: this.end };
  }

  // expression: operation ('if' operation 'else' expression)? | 'lambda' parameters ':' expression
  expression(): Expression {
    const start = this.token.startOffset;
    if (this.type === T.Lambda) {
      this.take();
      const parameters = this.parameters(false);
      this.expect(T.Colon);
      return { kind: "Lambda", parameters, body: this.expression(), start, end: this.end };
    }
    const whenTrue = this.operation(Level.or);
    if (this.type !== T.If) return whenTrue;
    this.take();
    const test = this.operation(Level.or);
    this.expect(T.Else);
    return { kind: "Conditional", test, whenTrue, whenFalse: this.expression(), start, end: this.end };
  }

  // operation: operand (infix operation)*, by precedence climbing
  protected operation(level: number): Expression {
    const start = this.token.startOffset;
    let left = this.type === T.Name ? this.primary() : this.operand(level);
    for (let previous = 0; ;) {
      const current = infixLevels.get(this.type) ?? 0;
      if (current < level) return left;
      const operator = this.infix();
      const right = this.operation(operandLevel(current));
      left = combine(left, operator, right, current, current === previous, { start, end: this.end });
      previous = current;
    }
  }

  // infix: 'not' 'in' | 'is' 'not'? | INFIX
  private infix(): string {
    const { tokenType, image } = this.take();
    if (tokenType === T.Not) return `not ${this.expect(T.In).image}`;
    return tokenType === T.Is && this.takes(T.Not) ? "is not" : image;
  }

  // operand: primary | PREFIX operation | 'await' primary
  private operand(level: number): Expression {
    const { token, type } = this;
    const start = token.startOffset;
    if (type === T.Not && level > Level.not) refuse("`not` needs parentheses here", spanOf(token));
    if (type === T.Not || type === T.Minus || type === T.Plus || type === T.Tilde) {
      const operator = this.take().image as UnaryOperator;
      const operand = this.operation(type === T.Not ? Level.not : Level.unary);
      return { kind: "Unary", operator, operand, start, end: this.end };
    }
    if (!this.takes(T.Await)) return this.primary();
    return { kind: "Await", value: this.primary(), start, end: this.end };
  }

  // primary: atom ('.' NAME | arguments | '[' slices ']')*
  private primary(): Expression {
    const start = this.token.startOffset;
    for (let value = this.atom(); ;) {
      if (this.type === T.Dot) {
        this.take();
        value = { kind: "Attribute", value, name: this.expect(T.Name).image, start, end: this.end };
      } else if (this.type === T.LeftParen) {
        const { args, keywords } = this.argumentList();
        value = { kind: "Call", callee: value, args, keywords, start, end: this.end };
      } else if (this.type === T.LeftBracket) {
        this.take();
        const index = this.slices();
        value = { kind: "Subscript", value, index, start, end: this.expect(T.RightBracket).endOffset };
      } else {
        return value;
      }
    }
  }

  // slices: slice (',' slice)* ','?
  private slices(): Expression {
    const start = this.token.startOffset;
    const first = this.slice();
    if (this.type !== T.Comma && first.kind !== "Starred") return first;
    const items = [first];
    while (this.takes(T.Comma) && (this.atElement() || this.type === T.Colon)) items.push(this.slice());
    return { kind: "Tuple", items, start, end: this.end };
  }

  // slice: element | element? ':' expression? (':' expression?)?
  private slice(): Expression {
    const start = this.token.startOffset;
    const lower = this.type === T.Colon ? null : this.element(Level.or);
    if (lower && this.type !== T.Colon) return lower;
    if (lower && checkUnstarred(lower).kind === "Named" && lower.start === start) {
      refuse("this needs parentheses", lower);
    }
    const upper = this.bound();
    return { kind: "Slice", lower, upper, step: this.bound(), start, end: this.end };
  }

  private bound(): Expression | null {
    return this.takes(T.Colon) && this.atExpression() ? this.expression() : null;
  }
}
