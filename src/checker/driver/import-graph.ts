/** Which of the modules that a file imports, directly or not, could change what its hints read from the others. */
import { nestedStatements, type Statement } from "../../parser/index.js";
import { type Files, type Located, type ParsedFile, relativeBase } from "../domain/files.js";
import { isKnownLibrary } from "./registry.js";

export interface Meddlers {
  modules: Located[];
  /** The paths of the modules whose import may import one of them. */
  reachedFrom: Set<string>;
}

/** A name that was read from one of the user's modules. */
export interface Supply {
  path: string;
  name: string;
  /** A fixed value can only be replaced, by assigning to the module's attribute. */
  nature: "fixed" | "changeable" | "function";
  /** Whether it is pandas-on-Spark, one of its classes or a hint. */
  isSpark: boolean;
}

/** A pattern for the text that assigns to an attribute of this name. */
export function assignmentTo(name: string): string {
  return `\\.${name}\\s*(?:[-+*|:]?=(?!=)|:[^\\n=]*=(?!=))|setattr\\([^\\n]*["']${name}["']`;
}

const patterns: Record<Supply["nature"], (name: string) => string> = {
  fixed: assignmentTo,
  changeable: (name) => `(?<!\\w)${name}(?!\\w)`,
  function: () => "(?!)",
};

export function meddlersWith(root: ParsedFile, supplies: readonly Supply[], files: Files): Meddlers {
  const mention = new RegExp(supplies.map(({ name, nature }) => patterns[nature](name)).join("|"));
  const supplied = new Set(supplies.map(({ path }) => path));
  // Nearly every module of a package imports its `__init__.py`, so there only the names count.
  const open = new Set(
    supplies.flatMap(({ path, nature }) =>
      nature === "fixed" || path.endsWith("__init__.py") ? [] : [path],
    ),
  );
  const isSupplier = ({ path }: Located): boolean => open.has(path);
  const importers = new Map<string, string[]>([[root.source.file, []]]);
  const modules: Located[] = [];
  const pending: [ParsedFile, Located?][] = [[root]];
  for (const [file, located] of pending) {
    const imports = importsOf(file, files);
    if (located && (imports.some(isSupplier) || mention.test(file.source.text))) modules.push(located);
    for (const each of imports) {
      if (importers.get(each.path)?.push(file.source.file)) continue;
      importers.set(each.path, [file.source.file]);
      const imported = files.get(each.path);
      if (imported) pending.push([imported, each]);
    }
  }
  const others = modules.filter(({ path }) => !supplied.has(path));
  const reachedFrom = new Set(others.map(({ path }) => path));
  for (const path of reachedFrom) for (const importer of importers.get(path) ?? []) reachedFrom.add(importer);
  return { modules: others, reachedFrom };
}

const importsByFile = new WeakMap<ParsedFile, Located[]>();

function importsOf(file: ParsedFile, files: Files): Located[] {
  const known = importsByFile.get(file);
  if (known) return known;
  const found: Located[] = [];
  const follow = (level: number, dotted: string): unknown =>
    found.push(...modulesAlong(files, file.source.file, level, dotted));
  const visit = (node: Statement): void => {
    if (node.kind === "Import") for (const { name } of node.names) follow(0, name);
    else if (node.kind === "ImportFrom") {
      for (const { name } of node.names) follow(node.level, `${node.module}.${name}`);
    } else nestedStatements(node).forEach(visit);
  };
  file.tree.body.forEach(visit);
  const distinct = [...new Map(found.map((each) => [each.path, each])).values()];
  importsByFile.set(file, distinct);
  return distinct;
}

/** The user's modules that an import of this dotted path in a file goes through. */
export function modulesAlong(files: Files, file: string, level: number, dotted: string): Located[] {
  const names = dotted.split(".").filter(Boolean);
  if (level === 0 && isKnownLibrary(names[0] ?? "")) return [];
  const found = level > 0 ? [relativeBase(file, level)] : [];
  let folders = found[0]?.folders ?? files.importRoots(file);
  for (const name of names) {
    const located = files.locate(folders, name);
    if (located) found.push(located);
    folders = located?.folders ?? [];
  }
  return found;
}
