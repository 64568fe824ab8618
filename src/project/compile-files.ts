/** Compiles the Python files at and under some paths, one at a time. */
import { Files } from "../checker/domain/files.js";
import { type CompiledFile, compileFile, type FileOptions } from "../checker/driver/compile-file.js";
import type { Diagnostic } from "../schema/diagnostics.js";
import { fileHost } from "./file-host.js";
import { type ShowPath, withSlashes } from "./paths.js";
import type { Setup } from "./setup.js";
import { eachSource, type Failure, failureOf, type SourceFile, type SourcesRequest } from "./sources.js";

export interface FilesRequest
  extends SourcesRequest, Pick<FileOptions, "function" | "variable" | "dtypesOnly"> {}

/** `path` is absolute. */
export type Outcome = { path: string; file: CompiledFile } | Failure;

export function* compileFiles(request: FilesRequest, setup: Setup): Generator<Outcome> {
  const files = new Files(fileHost(request.paths, setup));
  const options = { ...setup.fileOptions, ...request };
  const compiled = (source: SourceFile): Outcome => {
    try {
      const file = compileFile(files.parse(withSlashes(source.path), source.text), files, options);
      return { path: source.path, file: relabelled(file, source.shown) };
    } catch (thrown) {
      return failureOf(source, thrown);
    }
  };
  for (const each of eachSource(request, setup)) yield "failure" in each ? each : compiled(each);
}

function relabelled(
  { functions, variable, diagnostics, names }: CompiledFile,
  shown: ShowPath,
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
