/** Runs the main command on files, folders or a module on stdin. */
import type { CompiledFile } from "../checker/driver/compile-file.js";
import { notFound } from "../checker/driver/compile-source.js";
import { compileFiles, type FilesRequest } from "../project/compile-files.js";
import type { Setup } from "../project/setup.js";
import type { CompiledFunction, CompiledHint, CompiledVariable } from "../schema/result.js";
import { fileAndLine } from "../schema/source.js";
import { count } from "../schema/text.js";
import type { Output } from "./output.js";
import { printError, showProgress } from "./terminal.js";

export function compilePaths(request: FilesRequest, setup: Setup, output: Output): void {
  const compiled = compileAll(request, setup, output);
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
    `no function with a DataFrame[...] or Series[...] return hint in ${count(files, "Python file")}`,
  );
}

function* compileAll(request: FilesRequest, setup: Setup, output: Output): Generator<CompiledFile> {
  for (const outcome of compileFiles({ ...request, progress: showProgress }, setup)) {
    if ("file" in outcome) yield outcome.file;
    else output.error(outcome.failure, 2);
  }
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
  const owning = having.filter(({ names }) => names.includes(name));
  const defining = owning.length > 0 ? owning : having;
  const matches = defining.flatMap(resultsOf);
  const [first] = matches;
  // The faults of other files matter only if one of them may be hiding it.
  for (const { diagnostics } of first ? defining : files) output.diagnostics(diagnostics);
  const answer = ({ kind, schema, index, dtypes }: CompiledHint): string =>
    JSON.stringify([kind, schema, index, output.format === "dtypes" && dtypes]);
  if (!first) {
    const known = files.flatMap(({ names }) => names);
    const { code, message, help } = notFound(what, name, known);
    if (files.length > 0 || output.exitCode === 0) {
      output.error(`error[${code}]: ${message}${help ? `: ${help}` : ""}`, 1);
    }
  } else if (output.format === "report") {
    for (const match of matches) output.bare(match);
  } else if (matches.every((match) => answer(match) === answer(first))) {
    output.bare(first);
  } else {
    const places = matches.map(fileAndLine).join(", ");
    const message = `${what}s named \`${name}\` differ in their schemas: ${places}`;
    output.error(`error[ambiguous-${what}]: ${message}`, 1);
  }
}
