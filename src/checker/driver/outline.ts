/** What a file shows without being run: its functions, and the target that its imports imply. */
import {
  type FunctionDef,
  importsIn,
  type Invalid,
  type Name,
  nestedStatements,
  type Statement,
} from "../../parser/index.js";
import type { Span } from "../../schema/source.js";
import type { ParsedFile } from "../domain/files.js";
import { scan } from "../python/declarations.js";

export interface Definition {
  /** The name, which is dotted if the function is nested in a class or function. */
  path: string;
  name: Name;
  /** The node is `Invalid` if the `def` line itself does not parse. */
  node: FunctionDef | Invalid;
}

export function definitionsIn(
  body: readonly Statement[],
  prefix = "",
  found: Definition[] = [],
): Definition[] {
  for (const node of body) {
    const { kind } = node;
    const defined = kind === "Invalid" ? node.defines : null;
    const name = kind === "FunctionDef" || kind === "ClassDef" ? node.name : defined?.name;
    const path = name && prefix + name.id;
    if (name && path && (kind === "FunctionDef" || (kind === "Invalid" && defined?.keyword === "def"))) {
      found.push({ path, name, node });
    }
    definitionsIn(nestedStatements(node), path ? `${path}.` : prefix, found);
  }
  return found;
}

/** The last statement of the module that binds a name. */
export function lastBinding(body: readonly Statement[], name: string): Span | undefined {
  const found = body.findLast((node) => scan([node]).locals.has(name));
  if (!found || found.kind === "FunctionDef" || found.kind === "ClassDef") return found?.name;
  const own = found.kind === "Assign" ? found.targets[0] : found.kind === "AnnAssign" ? found.target : found;
  return lastBinding(nestedStatements(found), name) ?? own;
}

/** Whether the file imports Koalas, other than as the fallback of a `try` that imports `pyspark.pandas`. */
export function importsKoalas(file: ParsedFile): boolean {
  const imports = (node: Statement, module: string): boolean =>
    (node.kind === "Import" || node.kind === "ImportFrom") &&
    importsIn(file.source.text.slice(node.start, node.end)).some(
      ({ level, names }) => level === 0 && names.slice(0, 2).join(".") === module,
    );
  const isOrHoldsImport = (node: Statement): boolean => {
    const prefersSpark = node.kind === "Try" && node.body.some((each) => imports(each, "pyspark.pandas"));
    const inner = prefersSpark
      ? [...node.body, ...node.otherwise, ...node.finalizer]
      : nestedStatements(node);
    return imports(node, "databricks.koalas") || inner.some(isOrHoldsImport);
  };
  return file.source.text.includes("koalas") && file.tree.body.some(isOrHoldsImport);
}
