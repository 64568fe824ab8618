import { toDDL } from "../emit/ddl.js";
import { toHint } from "../emit/hint.js";
import { toJSON } from "../emit/json.js";
import { toPython } from "../emit/python.js";
import { toSimpleString } from "../emit/simple.js";
import { toTable } from "../emit/table.js";
import { toTree } from "../emit/tree.js";
import type { CompiledHint } from "../schema/result.js";
import type { DataType } from "../schema/types.js";

type SchemaFormat = "ddl" | "json" | "tree" | "simple" | "python" | "table" | "hint";
export type Format = SchemaFormat | "dtypes" | "report";

/** The formats of one schema. Those that take several lines end in a line end, and the others do not. */
export const schemaFormats: Record<SchemaFormat, (schema: DataType, hint: CompiledHint) => string> = {
  ddl: toDDL,
  json: toJSON,
  tree: toTree,
  simple: toSimpleString,
  python: toPython,
  table: toTable,
  hint: toHint,
};

export const formats = [...Object.keys(schemaFormats), "dtypes", "report"] as Format[];
