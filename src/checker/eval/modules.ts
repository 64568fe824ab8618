/** Finding and running the user's own modules. */
import type { Place } from "../../schema/source.js";
import { envOf, type Run } from "../context.js";
import { joinPath, type Located, type ParsedFile, parseFile } from "../files.js";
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
  const module: ModuleValue = { kind: "module", scope: new Scope(run.heap, "module", { source, postponed, folders, submodules: new Map() }) };
  run.modules.set(joinPath(source.file), module);
  return module;
}

export function loadModule(run: Run, { path, folders }: Located, at: Place): Value {
  const loaded = run.modules.get(path);
  if (loaded) return loaded;
  const file = run.files.get(path) ?? parseFile(path, "");
  if (file instanceof Error) return unknown(because(`${path} cannot be read: ${file.message}`, at));
  if (run.importDepth >= limits.importDepth) return tooLarge("imports inside one another", limits.importDepth, at);
  const { heap } = run;
  const { readers } = heap;
  const module = newModule(run, file, folders);
  const { scope } = module;
  bindIn(run, scope, "__name__", importedName);
  heap.readers = [];
  try {
    const context = { agenda: run.rootAgenda, standing: "real", importDepth: run.importDepth + 1, patience: run.patienceIn(file.source) } as const;
    run.apart(context, () => executeBlock(envOf(run, scope), file.tree.body));
  } finally {
    // A module runs once, whatever path imported it: its own state is not that path's to undo.
    heap.readers = readers;
    heap.protect();
    for (const trace of heap.traces) for (const cell of trace.keys()) if (cell.born >= scope.born) trace.delete(cell);
  }
  return module;
}
