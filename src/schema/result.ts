import type { Diagnostic } from "./diagnostics.js";
import type { Target } from "./target.js";
import { type DataType, isStruct, structOf } from "./types.js";

export type HintKind = "frame" | "series" | "scalar";

export interface CompiledHint {
  kind: HintKind;
  /**
   * A frame's struct, with its index fields first, or the element type of a series or scalar.
   * Null exactly when `diagnostics` holds an error.
   */
  schema: DataType | null;
  /** The names of the index fields. */
  index: string[];
  target: Target;
  diagnostics: Diagnostic[];
}

export interface CompiledFunction extends CompiledHint {
  file: string;
  /** Dotted when nested in a class or function. */
  function: string;
  /** The line of the `def`. */
  line: number;
}

export interface CompiledSource {
  functions: CompiledFunction[];
  /** The file's syntax errors, and the diagnostics of all its functions. */
  diagnostics: Diagnostic[];
}

export function withoutIndex<T extends CompiledHint>(hint: T): T {
  const { schema, index } = hint;
  if (schema === null || !isStruct(schema)) return hint;
  return { ...hint, schema: structOf(schema.fields.slice(index.length)), index: [] };
}
