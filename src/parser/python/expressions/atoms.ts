import type { Clause, Comprehension, Entry, Expression } from "../ast.js";
import { refuse, Unexpected } from "../errors.js";
import { numberLiteral, singleton } from "../literals.js";
import * as T from "../tokens.js";
import { checkTarget, checkUnstarred } from "../validate.js";
import { Level } from "./operators.js";
import { Strings } from "./strings.js";

export abstract class Atoms extends Strings {
  // atom: NAME | NUMBER | strings | 'None' | 'True' | 'False' | '...' | group | list | braces | MAGIC
  protected atom(): Expression {
    const { token, type } = this;
    if (type === T.Name) return this.name();
    if (type === T.StringLiteral || type === T.InterpolationStart) return this.strings();
    if (T.singletons.has(type)) return singleton(this.take());
    if (type === T.NumberLiteral) return numberLiteral(this.take());
    const { startOffset: start, endOffset: end } = token;
    if (this.takes(T.LeftParen)) return this.group(start);
    if (this.takes(T.LeftBracket)) return this.list(start);
    if (this.takes(T.LeftBrace)) return this.braces(start);
    if (this.takes(T.Ellipsis)) return { kind: "Ellipsis", start, end };
    if (this.takes(T.Magic)) return { kind: "Magic", text: token.image, start, end };
    throw new Unexpected(token);
  }

  // group: '(' groupContent? ')'
  private group(start: number): Expression {
    const content = this.atElement() || this.type === T.Yield ? this.groupContent(start) : undefined;
    this.expect(T.RightParen);
    if (!content) return { kind: "Tuple", items: [], start, end: this.end };
    checkUnstarred(content);
    // A tuple's or generator's own parentheses are part of it; any others are not.
    if (content.start === start) content.end = this.end;
    return content;
  }

  // groupContent: yield | element clauses | element (',' element)* ','?
  protected groupContent(start: number): Expression {
    if (this.type === T.Yield) return this.yield();
    const first = this.element();
    if (this.type !== T.Comma) return this.comprehension("generator", null, first, start) ?? first;
    return { kind: "Tuple", items: this.elementsFrom(first), start, end: this.end };
  }

  private elementsFrom(first: Expression): Expression[] {
    const items = [first];
    while (this.takes(T.Comma) && this.atElement()) items.push(this.element());
    return items;
  }

  // yield: 'yield' ('from' expression | expressions)?
  protected yield(): Expression {
    const start = this.take().startOffset;
    if (this.takes(T.From)) return { kind: "YieldFrom", value: this.expression(), start, end: this.end };
    return { kind: "Yield", value: this.atElement() ? this.expressions() : null, start, end: this.end };
  }

  // expressions: starOrExpression (',' starOrExpression)* ','?
  expressions(): Expression {
    const start = this.token.startOffset;
    const first = this.starOrExpression();
    if (this.type !== T.Comma) return first;
    const items = [first];
    while (this.takes(T.Comma) && this.atElement()) items.push(this.starOrExpression());
    return { kind: "Tuple", items, start, end: this.end };
  }

  // starOrExpression: expression | '*' operation
  starOrExpression(): Expression {
    return this.type === T.Star ? this.starred(Level.bitwise) : this.expression();
  }

  protected starred(level: number): Expression {
    const start = this.take().startOffset;
    return { kind: "Starred", value: this.operation(level), start, end: this.end };
  }

  // list: '[' (element clauses | element (',' element)* ','?)? ']'
  private list(start: number): Expression {
    const first = this.atElement() ? this.element() : undefined;
    const comprehension = first && this.comprehension("list", null, first, start);
    const items = first && !comprehension ? this.elementsFrom(first) : [];
    const end = this.expect(T.RightBracket).endOffset;
    return comprehension ? Object.assign(comprehension, { end }) : { kind: "List", items, start, end };
  }

  // braces: '{' (entry clauses | entry (',' entry)* ','?)? '}', where a set's entries have no value
  private braces(start: number): Expression {
    const entries: Entry[] = [];
    const items: Expression[] = [];
    let comprehension: Expression | undefined;
    if (this.atEntry()) {
      this.entry(entries, items);
      const { key = null, value } = entries[0] ?? { value: items[0] as Expression };
      comprehension = this.comprehension(entries[0] ? "dict" : "set", key, value, start);
      while (!comprehension && this.takes(T.Comma) && this.atEntry()) this.entry(entries, items);
    }
    const end = this.expect(T.RightBrace).endOffset;
    if (comprehension) return Object.assign(comprehension, { end });
    if (items[0] && entries[0]) refuse("expected `key: value`, as in the other entries", items[0]);
    return items.length > 0 ? { kind: "Set", items, start, end } : { kind: "Dict", entries, start, end };
  }

  protected atEntry(): boolean {
    return this.atElement() || this.type === T.DoubleStar;
  }

  // entry: '**' operation | element (':' expression)?
  private entry(entries: Entry[], items: Expression[]): void {
    if (this.takes(T.DoubleStar)) {
      return void entries.push({ key: null, value: this.operation(Level.bitwise) });
    }
    const start = this.token.startOffset;
    const key = this.element();
    if (!this.takes(T.Colon)) return void items.push(key);
    const value = this.expression();
    if (key.kind === "Named" && key.start === start) refuse("this needs parentheses", key);
    entries.push({ key: checkUnstarred(key), value });
  }

  /** Reads `clause*`, and returns the comprehension if any clauses follow the element that was just read. */
  protected comprehension(
    form: Comprehension["form"],
    key: Expression | null,
    element: Expression,
    start: number,
  ): Expression | undefined {
    if (!this.atClause()) return undefined;
    const clauses: Clause[] = [];
    while (this.atClause()) clauses.push(this.clause());
    if (form === "dict" && !key) refuse("cannot unpack with `**` here", element);
    checkUnstarred(element);
    return { kind: "Comprehension", form, key, element, clauses, start, end: this.end };
  }

  private atClause(): boolean {
    return this.type === T.For || this.type === T.Async;
  }

  // clause: 'async'? 'for' targets 'in' operation ('if' operation)*
  private clause(): Clause {
    const async = this.takes(T.Async);
    this.expect(T.For);
    const target = this.targets();
    this.expect(T.In);
    const iterable = this.operation(Level.or);
    const conditions: Expression[] = [];
    // Python 3.8 allowed a bare lambda here.
    while (this.takes(T.If)) {
      conditions.push(this.type === T.Lambda ? this.expression() : this.operation(Level.or));
    }
    return { async, target, iterable, conditions };
  }

  // targets: target (',' target)* ','?
  targets(): Expression {
    const start = this.token.startOffset;
    const first = this.target();
    if (this.type !== T.Comma) return first;
    const items = [first];
    while (this.takes(T.Comma) && this.atElement() && this.type !== T.Lambda) items.push(this.target());
    return { kind: "Tuple", items, start, end: this.end };
  }

  // target: '*'? operation, stopping short of `in`
  target(): Expression {
    return checkTarget(this.type === T.Star ? this.starred(Level.bitwise) : this.operation(Level.bitwise));
  }
}
