import type { CompiledFunction, CompiledHint } from "../schema/result.js";

/** A JSON array with an entry for each result. A hint that came from no file has a null file, function and line. */
export function toReport(results: readonly (CompiledHint | CompiledFunction)[]): string {
  const entries = results.map((result) => {
    const { file = null, function: name = null, line = null } = result as Partial<CompiledFunction>;
    const { kind, schema, index, diagnostics } = result;
    const error = diagnostics.find(({ severity }) => severity === "error");
    return {
      file,
      function: name,
      line,
      kind,
      schema,
      index,
      ...(error && { error: { code: error.code, message: error.message } }),
    };
  });
  return JSON.stringify(entries, null, 2);
}
