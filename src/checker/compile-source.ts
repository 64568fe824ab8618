import { toDiagnostic } from "../schema/diagnostics.js";
import type { CompiledSource } from "../schema/result.js";
import type { Target } from "../schema/target.js";
import { compileFile } from "./compile-file.js";
import { Files, parseFile } from "./files.js";
import { nearest } from "./hints/advice.js";
import type { Host } from "./host.js";

export interface SourceOptions {
  /** The path of the text, with `/`. It labels the results, and imports are found from it. */
  file?: string;
  /** The default is `koalas` if the text imports `databricks.koalas`, and otherwise `spark-4`. */
  target?: Target;
  /** Compiles the function of this dotted name, whatever its hint is, instead of all the hinted ones. */
  function?: string;
  /** Without one, what the text imports from the user's other modules is unknown. */
  host?: Host;
}

/** Compiles the return hints of a Python module. Faults in the text come back as diagnostics, never thrown. */
export function compileSource(text: string, options: SourceOptions = {}): CompiledSource {
  const file = parseFile(options.file ?? "<source>", text);
  const { functions, diagnostics, names } = compileFile(file, new Files(options.host), {
    target: options.target,
    function: options.function,
  });
  if (options.function === undefined || functions.length > 0) return { functions, diagnostics };
  const at = { source: file.source, start: 0, end: 0 };
  return {
    functions,
    diagnostics: [...diagnostics, toDiagnostic({ ...notFound(options.function, names), at })],
  };
}

export function notFound(
  name: string,
  names: readonly string[],
): { code: "function-not-found"; message: string; help?: string } {
  const near = names.find((each) => each.endsWith(`.${name}`)) ?? nearest(name, names);
  return {
    code: "function-not-found",
    message: `no function is named \`${name}\``,
    help: near && `did you mean \`${near}\`?`,
  };
}
