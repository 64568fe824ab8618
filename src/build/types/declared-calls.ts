/** Finds the calls that lead to our own declarations, by way of any modules and constants. */
import type ts from "typescript";
import type { Marker } from "../calls/uses.js";
import { callsIn, type Checked, symbolAt } from "./compiler.js";

/** Returns the calls by the offset at which each ends. */
export function declaredCalls(checked: Checked): Map<number, Marker> {
  const calls = new Map<number, Marker>();
  for (const call of callsIn(checked)) {
    const marker = call.arguments.length <= 1 ? markerAt(checked, call.expression, new Set()) : undefined;
    if (marker) calls.set(call.end, marker);
  }
  return calls;
}

function markerAt(checked: Checked, node: ts.Expression, seen: Set<ts.Node>): Marker | undefined {
  const { ts } = checked;
  if (!isName(checked, node) || seen.has(node)) return undefined;
  const declaration = symbolAt(checked, node)?.valueDeclaration;
  if (!declaration) return undefined;
  const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  if (isConstant && ts.isVariableDeclaration(declaration) && declaration.initializer) {
    return markerAt(checked, declaration.initializer, seen.add(node));
  }
  const name = ts.isFunctionDeclaration(declaration) ? declaration.name?.text : undefined;
  if (name !== "hint" && name !== "schemaOf") return undefined;
  // The package may be linked or installed under any path, so its file is known by what else it declares.
  return declaration.getSourceFile().text.includes("readonly __sparkType?") ? name : undefined;
}

/** Only a name can be dropped without losing an effect. */
function isName(checked: Checked, node: ts.Expression): boolean {
  const { ts } = checked;
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isName(checked, node.expression));
}
