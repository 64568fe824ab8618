import type { Diagnostic } from "./diagnostics.js";
import type { Target } from "./target.js";
import { type DataType, isStruct, structOf } from "./types.js";

export type HintKind = "frame" | "series" | "scalar";

/** A column as pandas shows it. The name is null for the values of a series or scalar. */
export interface ColumnDtype {
  name: string | null;
  dtype: string;
}

export interface CompiledHint {
  kind: HintKind;
  /**
   * A frame's struct, with its index fields first, or the element type of a series or scalar.
   * Null exactly when `diagnostics` holds an error.
   */
  schema: DataType | null;
  /** The names of the index fields. */
  index: string[];
  /** The pandas side of the columns, without the index. A variable may have it even if its schema is unknown. */
  dtypes?: ColumnDtype[];
  target: Target;
  diagnostics: Diagnostic[];
}

export interface CompiledFunction extends CompiledHint {
  file: string;
  /** The function's name, which is dotted if it is nested in a class or function. */
  function: string;
  /** Only a Jupyter notebook has a cell number, and `line` is then counted within that cell. */
  cell?: number;
  /** The line of the `def`. */
  line: number;
}

export interface CompiledVariable extends CompiledHint {
  file: string;
  variable: string;
  cell?: number;
  /** The line of the last statement that assigns it. */
  line: number;
}

export interface CompiledSource {
  functions: CompiledFunction[];
  /** This is present if a variable was asked for, and the module has it. */
  variable?: CompiledVariable;
  /** The file's syntax errors, and the diagnostics of all its functions. */
  diagnostics: Diagnostic[];
}

/** The library gives dtypes only for a variable. */
export function withoutDtypes<T extends CompiledHint>(hint: T): T {
  const copy = { ...hint };
  delete copy.dtypes;
  return copy;
}

export function withoutIndex<T extends Pick<CompiledHint, "schema" | "index">>(hint: T): T {
  const { schema, index } = hint;
  if (schema === null || !isStruct(schema)) return hint;
  return { ...hint, schema: structOf(schema.fields.slice(index.length)), index: [] };
}

/** Generated code is made from these: a schema that resolved, under the name of its function. */
export interface NamedSchema extends Pick<CompiledHint, "index" | "target"> {
  name: string;
  schema: DataType;
}
