/** A module's text with its calls replaced, as edits that know their source map. */
import MagicString from "magic-string";
import type { Node } from "oxc-parser";
import { schemaLiteral } from "../../emit/schema-text.js";
import type { Resolved, Script } from "../calls/resolve-calls.js";

/**
 * With `keepTypes`, the result names every type and import that the module did, though only in types. A loader
 * that goes on to check it then finds nothing missing, and nothing unused.
 */
export function rewrite({ source, scopes }: Script, resolved: Resolved, keepTypes: boolean): MagicString {
  const edits = new MagicString(source.text);
  const textOf = (node: Node | null | undefined): string =>
    node ? source.text.slice(node.start, node.end) : "";
  const typeOf = (node: Node): string | undefined =>
    /^[\p{ID_Continue}$.]+$/u.test(textOf(node)) ? `typeof ${textOf(node)}` : undefined;
  const replace = (node: Node, text: string): void => {
    // The lines after it keep their numbers, for tools that go without the map.
    const lineEnds = (each: string): number => each.split("\n").length;
    edits.overwrite(
      node.start,
      node.end,
      text.replace(/\)?$/, (end) => "\n".repeat(Math.max(0, lineEnds(textOf(node)) - lineEnds(text))) + end),
    );
  };

  for (const { call, schema } of resolved.replacements) {
    const callee = keepTypes ? typeOf(call.callee) : undefined;
    const mentions = call.arguments
      .flatMap((each) => namesIn(each))
      .map((each) => ` & Record<never, ${typeOf(each)}>`);
    const type = callee ? ` as ReturnType<${callee}${textOf(call.typeArguments)}>${mentions.join("")}` : "";
    replace(call, `${startsStatement(call, scopes) ? ";" : ""}(${schemaLiteral(schema)}${type})`);
  }
  for (const node of resolved.unneeded.aliases)
    replace(node, keepTypes ? `({} as ${typeOf(node) ?? "any"})` : "({})");
  for (const node of resolved.unneeded.imports) {
    // The last import of a module is what makes it one.
    replace(
      node,
      keepTypes ? asTypeImport(node, textOf) : node.type === "ImportDeclaration" ? "export {};" : ";",
    );
  }
  return edits;
}

function namesIn(node: Node): Node[] {
  if (node.type === "BinaryExpression") return [node.left, node.right].flatMap(namesIn);
  if (node.type === "TemplateLiteral") return node.expressions.flatMap(namesIn);
  return node.type === "Identifier" ? [node] : [];
}

/** A line that starts with a bracket would continue one before it that has no semicolon. */
function startsStatement(call: Node, scopes: Script["scopes"]): boolean {
  for (let node: Node | undefined = call; node?.start === call.start; node = scopes.parentOf(node)) {
    if (node.type !== "ExpressionStatement") continue;
    return /^(?:Program|BlockStatement|SwitchCase|StaticBlock|TSModuleBlock)$/.test(
      scopes.parentOf(node)?.type ?? "",
    );
  }
  return false;
}

function asTypeImport(node: Node, textOf: (node: Node) => string): string {
  if (node.type !== "ImportDeclaration") return textOf(node).replace("import", "import type");
  const clauses = node.specifiers.map((each) =>
    each.type === "ImportSpecifier"
      ? `{ ${textOf(each.imported)} as ${each.local.name} }`
      : `* as ${each.local.name}`,
  );
  return clauses.map((clause) => `import type ${clause} from "hint2schema";`).join(" ");
}
