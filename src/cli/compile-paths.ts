/** The command, given files, folders or a module on stdin. */
import { readFileSync } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { type CompiledFile, compileFile, type FileOptions } from "../checker/compile-file.js";
import { notFound } from "../checker/compile-source.js";
import { Files } from "../checker/files.js";
import type { Diagnostic } from "../schema/diagnostics.js";
import type { CompiledFunction, CompiledHint, CompiledVariable } from "../schema/result.js";
import type { Config } from "./config.js";
import { decodePython } from "./decode.js";
import { pythonFilesIn } from "./discover.js";
import { fileHost } from "./file-host.js";
import type { Output } from "./output.js";
import { stat, withSlashes } from "./paths.js";
import { printError } from "./terminal.js";
import { internalError, unreadable, UsageError } from "./usage-error.js";

export interface PathsRequest extends FileOptions {
  paths: string[];
  /** The text that `-` stands for. */
  stdin?: string;
  config: Config;
}

export function compilePaths(request: PathsRequest, output: Output): void {
  const compiled = compileAll(request, output);
  if (request.function !== undefined) return printNamed("function", request.function, [...compiled], output);
  if (request.variable !== undefined) return printNamed("variable", request.variable, [...compiled], output);
  let files = 0;
  let functions = 0;
  for (const file of compiled) {
    files++;
    functions += file.functions.length;
    for (const each of file.functions) output.listed(each);
    output.diagnostics(file.diagnostics);
  }
  if (functions > 0 || output.exitCode > 0 || output.format === "report") return;
  printError(
    `no function with a DataFrame[...] or Series[...] return hint in ${files} Python file${files === 1 ? "" : "s"}`,
  );
}

/** Paths are absolute while compiling, so that a module is one module however it is reached. */
function* compileAll(request: PathsRequest, output: Output): Generator<CompiledFile> {
  const { paths, config, stdin } = request;
  const files = new Files(
    fileHost(
      config.importRoots ?? [],
      [".", ...paths].map((path) => resolve(path)),
    ),
  );
  const done = new Set<string>();
  for (const given of paths) {
    const shown = (path: string): string =>
      withSlashes(isAbsolute(given) ? path : relative(".", path) || ".");
    const fail = (path: string, cause: unknown): void =>
      output.error(unreadable(shown(path), cause).message, 2);
    const root = resolve(given === "-" ? "<stdin>" : given);
    for (const path of stat(root)?.isDirectory() ? pythonFilesIn(root, config, fail) : [root]) {
      if (done.has(path)) continue;
      done.add(path);
      let text: string | undefined;
      try {
        text = given === "-" ? (stdin ?? "") : decodePython(readFileSync(path));
        yield relabelled(compileFile(files.parse(withSlashes(path), text), files, request), shown);
      } catch (thrown) {
        // One file never stops the others, even by a fault of ours.
        if (text === undefined) fail(path, thrown);
        else {
          output.error(
            `${shown(path)}: ${thrown instanceof UsageError ? thrown.message : internalError(thrown)}`,
            2,
          );
        }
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

function printNamed(
  what: "function" | "variable",
  name: string,
  files: CompiledFile[],
  output: Output,
): void {
  const resultsOf = ({ functions, variable }: CompiledFile): (CompiledFunction | CompiledVariable)[] =>
    variable ? [variable] : functions;
  const having = files.filter((file) => resultsOf(file).length > 0);
  // A file that may only have got the variable from a star import counts if no other has it.
  const defining = having.some(({ names }) => names.includes(name))
    ? having.filter(({ names }) => names.includes(name))
    : having;
  const matches = defining.flatMap(resultsOf);
  const [first] = matches;
  // The faults of other files matter only if one of them may be hiding it.
  for (const { diagnostics } of first ? defining : files) output.diagnostics(diagnostics);
  const answer = ({ kind, schema, index, dtypes }: CompiledHint): string =>
    JSON.stringify([kind, schema, index, output.format === "dtypes" && dtypes]);
  if (!first) {
    const { code, message, help } = notFound(
      what,
      name,
      files.flatMap(({ names }) => names),
    );
    if (files.length > 0 || output.exitCode === 0) {
      output.error(`error[${code}]: ${message}${help ? `: ${help}` : ""}`, 1);
    }
  } else if (output.format === "report") {
    for (const match of matches) output.bare(match);
  } else if (matches.every((match) => answer(match) === answer(first))) {
    output.bare(first);
  } else {
    const places = matches.map(({ file, line }) => `${file}:${line}`).join(", ");
    output.error(
      `error[ambiguous-${what}]: ${what}s named \`${name}\` differ in their schemas: ${places}`,
      1,
    );
  }
}
