/** Finds what only the text of a type tells, because the checker forgets it or covers it up. */
import type ts from "typescript";
import type { Span } from "../../schema/source.js";
import { type Checked, symbolAt } from "./compiler.js";

/** Visits a type as it is written, and then each of the user's declarations that it names, once. */
function walk(checked: Checked, roots: readonly ts.Node[], enter: (node: ts.Node) => boolean): void {
  const { ts, program } = checked;
  const seen = new Set<ts.Node>();
  const visit = (node: ts.Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    if (ts.isBlock(node) || !enter(node)) return;
    // The checker lists a type's own members before those that it inherits.
    if (ts.isInterfaceDeclaration(node) || ts.isClassLike(node)) node.members.forEach(visit);
    ts.forEachChild(node, visit);
    for (const each of (ts.isIdentifier(node) && symbolAt(checked, node)?.declarations) || []) {
      if (ts.isSourceFile(each) || ts.isModuleDeclaration(each)) continue;
      if (!program.isSourceFileDefaultLibrary(each.getSourceFile())) visit(each);
    }
  };
  roots.forEach(visit);
}

type Damage = Span & { message: string; file: ts.SourceFile };

/** Finds a missing base type or a syntax error, either of which makes a type lose members without a trace. */
export function damageIn(checked: Checked, root: ts.Node): Damage | undefined {
  const { ts, program } = checked;
  const files = new Set<ts.SourceFile>();
  let base: ts.Node | undefined;
  walk(checked, [root], (node) => {
    files.add(node.getSourceFile());
    const extended =
      ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ExtendsKeyword ? node.types : [];
    base ??= extended.find(
      (each) => program.getTypeChecker().getTypeAtLocation(each).flags & ts.TypeFlags.Any,
    );
    return true;
  });
  for (const file of files) {
    const [error] = program.getSyntacticDiagnostics(file);
    if (!error) continue;
    const message = `this does not parse: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`;
    return { message, file, start: error.start, end: error.start + error.length };
  }
  const message = "this base is not found";
  return base && { message, file: base.getSourceFile(), start: base.getStart(), end: base.end };
}

/** The checker keeps these links for a property that a mapped type made. No public call gives them. */
interface MappedLinks {
  links?: { mappedType?: unknown; keyType?: { value?: unknown } };
}

/**
 * The checker orders the keys of `Pick`, `Omit` or `Record` by when it first met each literal, anywhere in the
 * program. A schema must not depend on that, so these are put in the order in which the type's text names them.
 * `written` is the text of the type, and then of each type around it.
 */
export function inWrittenOrder(
  checked: Checked,
  properties: readonly ts.Symbol[],
  written: readonly ts.Node[],
): ts.Symbol[] {
  const linksOf = (property: ts.Symbol | undefined): MappedLinks["links"] =>
    (property as MappedLinks | undefined)?.links;
  if (!properties.some((each) => linksOf(each)?.mappedType)) return [...properties];
  const ranks = namesIn(checked, written);
  const keyOf = (property: ts.Symbol): string => {
    const key = linksOf(property)?.keyType?.value;
    return typeof key === "string" || typeof key === "number" ? String(key) : property.name;
  };
  const byName = (a: ts.Symbol, b: ts.Symbol): number =>
    (ranks.get(keyOf(a)) ?? ranks.size) - (ranks.get(keyOf(b)) ?? ranks.size) || (a.name < b.name ? -1 : 1);
  const byPlace = (a: ts.Symbol, b: ts.Symbol): number =>
    (a.declarations?.[0]?.pos ?? 0) - (b.declarations?.[0]?.pos ?? 0);

  const runs: ts.Symbol[][] = [];
  for (const [at, property] of properties.entries()) {
    const maker = linksOf(property)?.mappedType;
    if (!maker || maker !== linksOf(properties[at - 1])?.mappedType) runs.push([]);
    runs.at(-1)?.push(property);
  }
  return runs.flatMap((run) => {
    const homes = new Set(run.map((each) => each.declarations?.[0]?.parent));
    return run.sort(homes.size === 1 && !homes.has(undefined) ? byPlace : byName);
  });
}

/** Ranks each property name and literal by where it first stands. The types of properties are not entered. */
function namesIn(checked: Checked, roots: readonly ts.Node[]): Map<string, number> {
  const { ts } = checked;
  const ranks = new Map<string, number>();
  const add = (name: string): unknown => ranks.has(name) || ranks.set(name, ranks.size);
  walk(checked, roots, (node) => {
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) add(node.text);
    if (!ts.isPropertySignature(node) && !ts.isPropertyDeclaration(node) && !ts.isPropertyAssignment(node)) {
      return true;
    }
    if ("text" in node.name) add(node.name.text);
    return false;
  });
  return ranks;
}
