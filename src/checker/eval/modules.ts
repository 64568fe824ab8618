/** Finding and running the user's own modules. */
import type { Place } from "../../schema/source.js";
import { envOf, type Run } from "../context.js";
import { joinPath, type ParsedFile, parseFile } from "../files.js";
import { limits } from "../limits.js";
import { Scope } from "../model/scope.js";
import { because, tooLarge, unknown } from "../model/unknown.js";
import { type ModuleValue, ref, type Value } from "../model/values.js";
import { bindIn } from "./names.js";
import { executeBlock } from "./statements.js";

/** The `__name__` of an imported module. All that we know of it is that it is not "__main__". */
export const importedName = ref("sys.imported_module_name");

export function newModule(run: Run, { source, tree }: ParsedFile, folders: readonly string[]): ModuleValue {
  const postponed = tree.body.some(
    (node) =>
      node.kind === "ImportFrom" && node.module === "__future__" && node.names.some(({ name }) => name === "annotations"),
  );
  const module: ModuleValue = { kind: "module", scope: new Scope(run.heap, "module", { source, postponed, folders }) };
  run.modules.set(joinPath(source.file), module);
  return module;
}

/** The module or package of this name in the first folder that has one. */
export function findModule(run: Run, folders: readonly string[], name: string, at: Place): Value | undefined {
  for (const folder of folders) {
    const inside = joinPath(folder, name);
    const found = load(run, `${inside}/__init__.py`, [inside], at) ?? load(run, `${inside}.py`, [], at);
    if (found) return found;
  }
  return undefined;
}

/** A namespace package: the folders of this name, none of which has an `__init__.py`. */
export function findFolder(run: Run, folders: readonly string[], name: string, at: Place): Value | undefined {
  const found = folders.map((folder) => joinPath(folder, name)).filter((folder) => run.files.isFolder(folder));
  return found.length > 0 ? packageIn(run, found, at) : undefined;
}

/** A package by its folder, with or without an `__init__.py`. */
export function packageIn(run: Run, folders: readonly string[], at: Place): Value {
  const [folder = "."] = folders;
  const path = joinPath(folder, "__init__.py");
  const found = load(run, path, folders, at);
  if (found) return found;
  const empty = newModule(run, parseFile(path, ""), folders);
  run.heap.protect();
  return empty;
}

function load(run: Run, path: string, folders: readonly string[], at: Place): Value | undefined {
  const loaded = run.modules.get(path);
  if (loaded) return loaded;
  const file = run.files.get(path);
  if (!file) return undefined;
  if (file instanceof Error) return unknown(because(`${path} cannot be read: ${file.message}`, at));
  if (run.importDepth >= limits.importDepth) return tooLarge("imports inside one another", limits.importDepth, at);
  const { heap } = run;
  const { readers } = heap;
  const module = newModule(run, file, folders);
  const { scope } = module;
  bindIn(run, scope, "__name__", importedName);
  heap.readers = [];
  try {
    const context = { agenda: run.rootAgenda, standing: "real", importDepth: run.importDepth + 1 } as const;
    run.apart(context, () => executeBlock(envOf(run, scope), file.tree.body));
  } finally {
    // A module runs once, whatever path imported it: its own state is not that path's to undo.
    heap.readers = readers;
    heap.protect();
    for (const trace of heap.traces) for (const cell of trace.keys()) if (cell.born >= scope.born) trace.delete(cell);
  }
  return module;
}
