/** Which of the modules that a file imports, directly or not, could change what it has read from the others. */
import type { ModuleRead, Writers } from "../domain/context.js";
import type { Files, Located, ParsedFile } from "../domain/files.js";
import { importClosure, modulesImportedBy } from "./import-graph.js";

/** For each kind of value, a pattern for the text of a module that could change it. */
const writePatterns: Record<ModuleRead["kind"], (name: string) => string> = {
  immutable: (name) => `\\.${name}\\s*(?:[-+*|:]?=(?!=)|:[^\\n=]*=(?!=))|setattr\\([^\\n]*["']${name}["']`,
  mutable: (name) => `(?<!\\w)${name}(?!\\w)`,
  function: () => "(?!)",
};

export function writersOf(reads: readonly ModuleRead[], root: ParsedFile, files: Files): Writers {
  const write = new RegExp(reads.map(({ name, kind }) => writePatterns[kind](name)).join("|"));
  const owners = new Set(reads.flatMap(({ path, kind }) => (kind === "immutable" ? [] : path)));
  // Whatever imports such a module can reach its state. Nearly every module of a package imports its `__init__.py`,
  // so there only the names count.
  const isStateful = ({ path }: Located): boolean => owners.has(path) && !path.endsWith("__init__.py");
  const located = new Map<string, Located>();
  const importers = new Map<string, string[]>();
  const modules: Located[] = [];
  for (const file of importClosure(root, files)) {
    const { file: path, text } = file.source;
    const imports = modulesImportedBy(file, files);
    const module = owners.has(path) ? undefined : located.get(path);
    if (module && (imports.some(isStateful) || write.test(text))) modules.push(module);
    for (const each of imports) {
      located.set(each.path, each);
      if (!importers.get(each.path)?.push(path)) importers.set(each.path, [path]);
    }
  }
  const reachedFrom = new Set(modules.map(({ path }) => path));
  for (const path of reachedFrom) for (const importer of importers.get(path) ?? []) reachedFrom.add(importer);
  return { modules, reachedFrom };
}
