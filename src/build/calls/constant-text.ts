/** Finds the value of a constant string, and where in the module each of its characters is written. */
import type { Node } from "oxc-parser";
import type { Span } from "../../schema/source.js";
import type { Scopes } from "./scopes.js";
import { wrappedBy } from "./syntax.js";

/** The value of one literal, and the offset of the first character inside its quotes. */
export interface Piece {
  text: string;
  start: number;
}

/** Evaluates literals, templates, `+` and the module's own constants, and returns undefined for anything else. */
export function constantText(
  node: Node,
  scopes: Scopes,
  code: string,
  around: readonly Node[] = [],
): Piece[] | undefined {
  if (around.includes(node)) return undefined;
  const of = (part: Node | null | undefined): Piece[] | undefined =>
    part ? constantText(part, scopes, code, [...around, node]) : undefined;
  const joined = (parts: (Piece[] | undefined)[]): Piece[] | undefined =>
    parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  switch (node.type) {
    case "Literal":
      return typeof node.value === "string" ? [{ text: node.value, start: node.start + 1 }] : undefined;
    case "BinaryExpression":
      return node.operator === "+" ? joined([of(node.left), of(node.right)]) : undefined;
    case "TemplateLiteral":
      return joined(
        node.quasis.flatMap(({ value }, at) => {
          // The span of a part has its delimiters in a TypeScript tree, and not in a JavaScript one.
          const before = node.expressions[at - 1];
          const start = before ? code.indexOf("}", before.end) + 1 : node.start + 1;
          return [before ? of(before) : [], [{ text: value.cooked ?? "", start }]];
        }),
      );
    case "Identifier": {
      const binding = scopes.bindingOf(node);
      const declarator = binding && !binding.varies ? scopes.parentOf(binding.id) : undefined;
      return declarator?.type === "VariableDeclarator" ? of(declarator.init) : undefined;
    }
    default:
      return of(wrappedBy(node));
  }
}

/** This matches one character of a literal's value, or a line continuation, which stands for none. */
const character = /\\(?:u\{\w+\}|u\w{4}|x\w\w|[0-3][0-7]{0,2}|[4-7][0-7]?|\r\n|[^])|\r\n|[^]/y;

/** Finds where a span of the value is written. It ends, at the latest, with the literal in which it starts. */
export function writtenAt(pieces: readonly Piece[], { start, end }: Span, code: string): Span {
  let passed = 0;
  for (const piece of pieces) {
    const { length } = piece.text;
    if (start < passed + length || piece === pieces.at(-1)) {
      const offsetOf = (count: number): number =>
        advance(code, piece.start, Math.min(count - passed, length));
      return { start: offsetOf(start), end: offsetOf(end) };
    }
    passed += length;
  }
  return { start: 0, end: 0 };
}

function advance(code: string, from: number, count: number): number {
  let at = from;
  for (let left = count; at < code.length;) {
    character.lastIndex = at;
    const [written = ""] = character.exec(code) ?? [];
    const isContinuation = /^\\[\r\n\u2028\u2029]/.test(written);
    if (left <= 0 && !isContinuation) break;
    const isSurrogatePair = written.startsWith("\\u{") && parseInt(written.slice(3), 16) > 0xffff;
    if (!isContinuation) left -= isSurrogatePair ? 2 : 1;
    at += written.length;
  }
  return at;
}
