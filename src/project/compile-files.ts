/** Compiles the Python files at and under some paths, one at a time. */
import { readFileSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { type CompiledFile, compileFile, type FileOptions } from "../checker/compile-file.js";
import { Files } from "../checker/files.js";
import type { Diagnostic } from "../schema/diagnostics.js";
import { decodePython } from "./decode.js";
import { pythonFilesIn } from "./discover.js";
import { fileHost } from "./file-host.js";
import { shownPath, stat, withSlashes } from "./paths.js";
import type { Setup } from "./setup.js";
import { internalError, unreadable, UsageError } from "./usage-error.js";

export interface FilesRequest extends Pick<FileOptions, "function" | "variable" | "dtypesOnly"> {
  paths: readonly string[];
  /** The text that `-` stands for. */
  stdin?: string;
  /** Absolute paths that the search of a folder passes over. */
  skipped?: ReadonlySet<string>;
}

/** `path` is absolute. A failure is that of a file or a folder, and never stops the others. */
export type Outcome = { path: string; file: CompiledFile } | { path: string; failure: string };

/** Paths are absolute while compiling, so that a module is one module however it is reached. */
export function* compileFiles(request: FilesRequest, setup: Setup): Generator<Outcome> {
  const { paths, stdin, skipped } = request;
  const { config, footprint } = setup;
  const starts = [".", ...paths].map((path) => resolve(path));
  const files = new Files(fileHost(config.importRoots ?? [], starts, footprint));
  const options = { ...setup.fileOptions, ...request };
  const done = new Set<string>();
  for (const given of paths) {
    const shown = (path: string): string => (isAbsolute(given) ? withSlashes(path) : shownPath(path));
    const failed = (path: string, cause: unknown): Outcome => ({
      path,
      failure: unreadable(shown(path), cause).message,
    });
    const root = resolve(given === "-" ? "<stdin>" : given);
    const failures: Outcome[] = [];
    const found = stat(root)?.isDirectory()
      ? pythonFilesIn(root, setup, (path, cause) => failures.push(failed(path, cause)))
      : [root];
    yield* failures;
    for (const path of found) {
      if (done.has(path) || skipped?.has(path)) continue;
      done.add(path);
      footprint.files.add(path);
      let text: string | undefined;
      try {
        text = given === "-" ? (stdin ?? "") : decodePython(readFileSync(path));
        const file = compileFile(files.parse(withSlashes(path), text), files, options);
        yield { path, file: relabelled(file, shown) };
      } catch (thrown) {
        const cause = thrown instanceof UsageError ? thrown.message : internalError(thrown);
        yield text === undefined ? failed(path, thrown) : { path, failure: `${shown(path)}: ${cause}` };
      }
    }
  }
}

function relabelled(
  { functions, variable, diagnostics, names }: CompiledFile,
  shown: (path: string) => string,
): CompiledFile {
  const relabel = <T extends { file: string }>(placed: T): T => ({ ...placed, file: shown(placed.file) });
  const withRelated = (each: Diagnostic): Diagnostic => ({
    ...relabel(each),
    related: each.related && relabel(each.related),
  });
  return {
    functions: functions.map(relabel),
    variable: variable && relabel(variable),
    diagnostics: diagnostics.map(withRelated),
    names,
  };
}
