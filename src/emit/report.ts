import type { CompiledFunction, CompiledHint, CompiledVariable } from "../schema/result.js";
import { jsonForm } from "./json.js";

/** Writes a JSON array with an entry for each result. A hint from no file has a null file, function and line. */
export function toReport(results: readonly (CompiledHint | CompiledFunction | CompiledVariable)[]): string {
  const entries = results.map((result) => {
    const { file = null, function: name = null, cell, line = null } = result as Partial<CompiledFunction>;
    const { kind, schema, index, diagnostics } = result;
    const error = diagnostics.find(({ severity }) => severity === "error");
    return {
      file,
      function: name,
      ...("variable" in result && { variable: result.variable }),
      cell,
      line,
      kind,
      schema: schema && jsonForm(schema),
      index,
      ...(error && { error: { code: error.code, message: error.message } }),
    };
  });
  return JSON.stringify(entries, null, 2);
}
