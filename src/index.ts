/** The public library. Whatever is exported here keeps working in every later release, so add with care. */
export type { BuildOptions } from "./build/options.js";
export { compileHint, type HintOptions } from "./checker/driver/compile-hint.js";
export { compileSource, type SourceOptions } from "./checker/driver/compile-source.js";
export type { Host } from "./checker/domain/host.js";
export { type DdlOptions, toDDL } from "./emit/ddl.js";
export { type HintTextOptions, toHint } from "./emit/hint.js";
export { toJSON } from "./emit/json.js";
export { toPython } from "./emit/python.js";
export { toReport } from "./emit/report.js";
export { toSimpleString } from "./emit/simple.js";
export { type TableOptions, toTable } from "./emit/table.js";
export { toTree } from "./emit/tree.js";
export {
  type DateOnly,
  type Decimal,
  type Float,
  hint,
  type Int,
  type Long,
  schemaOf,
  type SmallInt,
  type SparkType,
  type Timestamp,
  type TimestampNtz,
  type TinyInt,
} from "./markers.js";
export { fromDDL, fromJSON, type ReaderOptions, type ReadSchema } from "./parser/schemas/read.js";
export type { Diagnostic, DiagnosticCode } from "./schema/diagnostics.js";
export type { CompiledFunction, CompiledHint, CompiledSource, CompiledVariable } from "./schema/result.js";
export type { Schema } from "./schema/schema-text.js";
export type { Target } from "./schema/target.js";
export type { ArrayType, DataType, MapType, StructField, StructType } from "./schema/types.js";
