/** Replaces the calls in a module's text, as edits that know their source map. */
import MagicString from "magic-string";
import type { Node } from "oxc-parser";
import { schemaLiteral } from "../../emit/schema-text.js";
import type { Resolved, Script } from "../calls/resolve-calls.js";
import type { Scopes } from "../calls/scopes.js";

export function rewrite({ source, scopes }: Script, { replacements, unneeded }: Resolved): MagicString {
  const edits = new MagicString(source.text);
  // The lines after a node keep their numbers, for tools that go without the map.
  const replace = ({ start, end }: Node, text: string, close = ""): unknown =>
    edits.overwrite(start, end, text + source.text.slice(start, end).replace(/[^\r\n]/g, "") + close);
  for (const { call, schema } of replacements) {
    replace(call, `${startsStatement(call, scopes) ? ";" : ""}(${schemaLiteral(schema)}`, ")");
  }
  for (const node of unneeded.aliases) replace(node, "{", "}");
  // The last import of a module is what makes it one.
  for (const node of unneeded.imports) replace(node, node.type === "ImportDeclaration" ? "export {};" : ";");
  return edits;
}

/** A line that starts with a bracket would continue one before it that has no semicolon. */
function startsStatement(call: Node, scopes: Scopes): boolean {
  const statement = scopes.around(call).find(({ type }) => type === "ExpressionStatement");
  const holder = statement?.start === call.start ? scopes.parentOf(statement) : undefined;
  return /^(?:Program|BlockStatement|SwitchCase|StaticBlock|TSModuleBlock)$/.test(holder?.type ?? "");
}
