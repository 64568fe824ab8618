/**
 * Most files with hints need not be parsed whole, because each hint is spelled out
 * with builtins and what a library's `import` binds, which nothing else in the file can change.
 */
import {
  type FunctionLine,
  type Line,
  type Mention,
  Role,
  type Skim,
  type Statement,
} from "../../../parser/index.js";
import type { Span } from "../../../schema/source.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { customaryNames } from "../../dtypes/customary-names.js";
import { assignmentTo } from "../import-graph.js";
import { isKnownLibrary } from "../registry.js";
import { packagesOn, statementOn } from "./lines.js";

/** These reach a module's variables without naming them. */
export const namespaceNames = ["globals", "locals", "vars", "exec", "eval", "modules"];

/** The statements that give the same hints as the whole. Undefined if we cannot be sure of them. */
export function excerptOf(
  file: ParsedFile,
  skim: Skim,
  files: Files,
  hinted: readonly FunctionLine[],
): Span[] | undefined {
  const { source } = file;
  if (skim.binders("*").length > 0) return undefined;
  const isHeld = ({ name, line }: FunctionLine): boolean =>
    skim.mentions(name).length > 1 || line.top.start < line.start;
  if (skim.mentions("__annotations__").length > 0 && hinted.some(isHeld)) return undefined;

  // These two change how every hint is read.
  const kept = ["__future__", "databricks"].flatMap((name) => skim.mentions(name)).map(({ line }) => line);
  if (!kept.every((line) => isLibraryImport(file, line))) return undefined;
  const names = new Map<string, number>();
  const attributes: string[] = [];
  for (const { line, name, returns } of hinted) {
    if (line.isIndented || skim.binders(name).filter(isGlobal).length > 1) return undefined;
    // What a call with arguments gives can depend on Spark's settings.
    if (/[\w\])]\s*\((?!\))/.test(source.text.slice(returns.start, returns.end))) return undefined;
    // Words in quotes can be names too, and any word that is not only makes us more careful.
    for (const [word] of source.text.slice(line.start, returns.end).matchAll(/\.?[A-Za-z_]\w*/g)) {
      if (word.startsWith(".")) attributes.push(word.slice(1));
      else if (word !== name && !names.has(word)) names.set(word, line.start);
    }
    kept.push(line);
  }
  for (const [name, firstUse] of names) {
    const binder = skim.binders(name).findLast(isGlobal)?.line;
    if (!binder) continue;
    const isFixed = binder.start < firstUse && isLibraryImport(file, binder) && !isRebound(skim, name);
    if (!isFixed) return undefined;
    kept.push(binder);
  }
  if (isPatched(file, skim, attributes, kept)) return undefined;

  const isOpen = namespaceNames.some((name) => skim.mentions(name).length > 0);
  const hasAlias = (line: Line): boolean =>
    line.form === "import" && importsAlias(statementOn(file, line, files), names);
  if (isOpen && kept.some(hasAlias)) return undefined;
  return [...new Set(kept.map(({ top }) => top))].sort((a, b) => a.start - b.start);
}

/** Code that has the namespace is taken to leave a library's own names and the customary ones alone, but no other. */
function importsAlias(node: Statement | undefined, used: ReadonlyMap<string, unknown>): boolean {
  if (node?.kind !== "Import" && node?.kind !== "ImportFrom") return true;
  const prefix = node.kind === "ImportFrom" ? `${node.module}.` : "";
  return node.names.some(({ name, as }) => as && used.has(as) && customaryNames.get(as) !== prefix + name);
}

function isGlobal({ line, role }: Mention): boolean {
  return line.form === "global" || (line.within === "module" && !(role & Role.parameter));
}

/** Whether the owner of an attribute may be a library, or another name for one. */
export function isOnGlobal(skim: Skim, { owner }: Mention): boolean {
  return owner !== undefined && skim.binders(owner).some(({ line }) => !line.unit || line.form === "import");
}

function isRebound(skim: Skim, name: string): boolean {
  return skim.binders(name).some(({ line }) => line.form === "global");
}

function isLibraryImport(file: ParsedFile, line: Line): boolean {
  return line.form === "import" && !line.isIndented && packagesOn(file, line).every(isKnownLibrary);
}

/** As by `np.float = float`. */
function isPatched({ source: { text } }: ParsedFile, skim: Skim, names: string[], kept: Line[]): boolean {
  const imports = kept.flatMap(({ form, start, end }) =>
    form === "import" ? text.slice(start, end).split(/\W+/) : [],
  );
  const setters = ["setattr", "delattr"]
    .flatMap((name) => skim.mentions(name))
    .map(({ line }) => text.slice(line.start, line.end));
  return [...names, ...imports].some(
    (name) =>
      setters.some((each) => each.includes(name) && new RegExp(assignmentTo(name)).test(each)) ||
      skim.mentions(name, Role.stored).some((each) => isOnGlobal(skim, each)),
  );
}
