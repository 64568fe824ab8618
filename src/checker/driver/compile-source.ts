import { toDiagnostic } from "../../schema/diagnostics.js";
import { type CompiledSource, withoutDtypes } from "../../schema/result.js";
import type { Target } from "../../schema/target.js";
import { Files, parseFile } from "../domain/files.js";
import type { Host } from "../domain/host.js";
import { nearest } from "../domain/words.js";
import { compileFile } from "./compile-file.js";
import { givenBy, type GivenOptions } from "./given.js";

export interface SourceOptions extends GivenOptions {
  /** The path of the text, with `/`. It labels the results, and imports are found from it. */
  file?: string;
  /** The default is `koalas` if the text imports `databricks.koalas`, and otherwise `spark-4`. */
  target?: Target;
  /** Compiles the function of this dotted name, whatever its hint is, instead of all the hinted ones. */
  function?: string;
  /** Compiles the frame, series or Spark type that the module leaves in this variable, instead of any hint. */
  variable?: string;
  /** Without a host, what the text imports from the user's other modules is unknown. */
  host?: Host;
}

/** Compiles the return hints of a Python module. Faults in the text come back as diagnostics, never thrown. */
export function compileSource(text: string, options: SourceOptions = {}): CompiledSource {
  const file = parseFile(options.file ?? "<source>", text);
  if (options.function !== undefined && options.variable !== undefined) {
    throw new TypeError("Ask for a function or for a variable, not both");
  }
  const asked = { variable: options.variable, target: options.target, function: options.function };
  const { names, ...whole } = compileFile(file, new Files(options.host), { ...givenBy(options), ...asked });
  const compiled = { ...whole, functions: whole.functions.map(withoutDtypes) };
  const name = options.function ?? options.variable;
  if (name === undefined || compiled.functions.length > 0 || compiled.variable) return compiled;
  const at = { source: file.source, start: 0, end: 0 };
  const problem = notFound(options.function === undefined ? "variable" : "function", name, names);
  return { ...compiled, diagnostics: [...compiled.diagnostics, toDiagnostic({ ...problem, at })] };
}

export function notFound(
  what: "function" | "variable",
  name: string,
  names: readonly string[],
): { code: `${typeof what}-not-found`; message: string; help?: string } {
  const near = names.find((each) => each.endsWith(`.${name}`)) ?? nearest(name, names);
  return {
    code: `${what}-not-found`,
    message: `no ${what === "variable" ? "module-level variable" : what} is named \`${name}\``,
    help: near && `did you mean \`${near}\`?`,
  };
}
