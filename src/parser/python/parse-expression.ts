import type { Expression, ParseError } from "./ast.js";
import { toLimitError, toParseError } from "./errors.js";
import type { Rule } from "./grammar/base.js";
import { ExpressionGrammar } from "./grammar/expressions.js";
import { unpasted } from "./pasted.js";
import { scanExpression } from "./scan-lines.js";
import * as T from "./tokens.js";

/** Apart from the module parser, so that compiling one hint does not pay for the statement grammar. */
class ExpressionParser extends ExpressionGrammar {
  // whole: expressions NEWLINE
  private whole: Rule<Expression | ParseError> = this.rule("whole", () => {
    try {
      const expression = this.SUBRULE(this.expressions);
      this.CONSUME(T.Newline);
      return expression;
    } catch (thrown) {
      return toParseError(thrown, this.input);
    }
  });

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  parse(text: string): Expression | ParseError {
    try {
      this.input = scanExpression(text);
      return this.whole();
    } catch (thrown) {
      return toLimitError(thrown);
    } finally {
      this.input = [];
    }
  }
}

let parser: ExpressionParser | undefined;

export function parseExpression(text: string): Expression | ParseError {
  parser ??= new ExpressionParser();
  return parser.parse(text);
}

/** A hint that is given on its own. */
export function parsePastedHint(text: string): Expression | ParseError {
  const tree = parseExpression(text);
  return "kind" in tree ? tree : parseExpression(unpasted(text));
}
