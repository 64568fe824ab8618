/** Reads the arguments of a call or class, and the parameters of a function. */
import type { Call, Expression, Parameter } from "../ast.js";
import { spanOf } from "../errors.js";
import * as T from "../tokens.js";
import {
  assignRoles,
  bareName,
  checkArgumentOrder,
  checkUnstarred,
  type ParameterItem,
} from "../validate.js";
import { Atoms } from "./atoms.js";

export type Arguments = Pick<Call, "args" | "keywords">;

export abstract class Signatures extends Atoms {
  abstract named(): Expression;

  // arguments: '(' (argument clause+ | argument (',' argument)* ','?)? ')'
  argumentList(): Arguments {
    const start = this.take().startOffset;
    const found: Arguments = { args: [], keywords: [] };
    let generator: Expression | undefined;
    if (this.atEntry()) {
      this.argument(found);
      const first = found.args[0];
      generator = first && this.comprehension("generator", null, first, start);
      while (!generator && this.takes(T.Comma) && this.atEntry()) this.argument(found);
    }
    const end = this.expect(T.RightParen).endOffset;
    if (generator) found.args = [Object.assign(generator, { end })];
    return found;
  }

  // argument: named | NAME '=' expression | '*' expression | '**' expression
  private argument({ args, keywords }: Arguments): void {
    if (this.takes(T.DoubleStar)) return void keywords.push({ name: null, value: this.expression() });
    const start = this.token.startOffset;
    const isStarred = this.takes(T.Star);
    const value: Expression = isStarred
      ? { kind: "Starred", value: this.expression(), start, end: this.end }
      : this.named();
    if (!isStarred && this.takes(T.Equals)) {
      return void keywords.push({ name: bareName(value, start, "=").id, value: this.expression() });
    }
    if (keywords.length > 0) checkArgumentOrder(value, keywords);
    args.push(value);
  }

  // parameters: (parameter (',' parameter)* ','?)?
  parameters(annotated: boolean): Parameter[] {
    const items: ParameterItem[] = [];
    for (let item = this.parameter(annotated); item; item = this.parameter(annotated)) {
      items.push(item);
      if (!this.takes(T.Comma)) break;
    }
    return assignRoles(items);
  }

  // parameter: declared ('=' expression)? | '/' | '*' declared? | '**' declared
  private parameter(annotated: boolean): ParameterItem | undefined {
    const { token } = this;
    if (this.type === T.Name) {
      const parameter = this.declared("either", annotated);
      if (this.takes(T.Equals)) parameter.default = this.expression();
      return parameter;
    }
    if (this.takes(T.Slash)) return { role: "/", ...spanOf(token) };
    if (this.takes(T.DoubleStar)) return this.declared("keywords", annotated);
    if (!this.takes(T.Star)) return undefined;
    return this.type === T.Name ? this.declared("rest", annotated) : { role: "*", ...spanOf(token) };
  }

  // declared: NAME (':' starOrExpression)?
  private declared(role: Parameter["role"], annotated: boolean): Parameter {
    const { image: name, startOffset: start } = this.expect(T.Name);
    const annotation = annotated && this.takes(T.Colon) ? this.starOrExpression() : null;
    if (annotation && role !== "rest") checkUnstarred(annotation);
    return { role, name, annotation, default: null, start, end: this.end };
  }
}
