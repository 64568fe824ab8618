/** Parses JavaScript and TypeScript to ESTree. Oxc parses a module in less time than TypeScript takes to load. */
import type { Node, ParserOptions, Program } from "oxc-parser";
import { load } from "../../project/lazy.js";
import type { Problem } from "../../schema/diagnostics.js";
import type { Source } from "../../schema/source.js";

/** A bundler's own copy of Oxc, which is already loaded. It throws for a syntax error. */
export type Parse = (code: string, options: ParserOptions) => Program;

export function parseScript(source: Source, parse?: Parse): Program | Problem {
  const { file, text } = source;
  const lang = file.endsWith(".tsx") ? "tsx" : /\.[cm]?ts$/.test(file) ? "ts" : "jsx";
  const options = { lang, sourceType: "unambiguous", preserveParens: false } as const;
  try {
    if (parse) return parse(text, options);
  } catch {
    // Our own copy of Oxc, below, says where the fault is.
  }
  const { program, errors } = load("oxc-parser").parseSync(file, text, options);
  const [error] = errors;
  if (!error) return program;
  const { start = 0, end = 0 } = error.labels[0] ?? {};
  const message = `no call in this module is replaced, because it does not parse: ${error.message}`;
  return { code: "run-time-call", message, at: { source, start, end } };
}

/** Returns the expression inside something that leaves its value as it is, such as `as const`. */
export function wrappedBy(node: Node): Node | undefined {
  switch (node.type) {
    case "ChainExpression":
    case "TSAsExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return node.expression;
    case "SequenceExpression":
      // Compilers call an imported function as `(0, f)`.
      return node.expressions.length === 2 && node.expressions[0]?.type === "Literal"
        ? node.expressions[1]
        : undefined;
    case "CallExpression": {
      // This is how `import * as` is compiled to CommonJS.
      const name = nameOf(node.callee.type === "MemberExpression" ? node.callee.property : node.callee);
      return name === "__importStar" ? node.arguments[0] : undefined;
    }
    default:
      return undefined;
  }
}

/** Returns the name of a property, or of an import or export. */
export function nameOf(key: Node, computed = false): string | undefined {
  if (key.type === "Identifier") return computed ? undefined : key.name;
  return key.type === "Literal" && typeof key.value === "string" ? key.value : undefined;
}
