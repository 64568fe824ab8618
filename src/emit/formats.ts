import { toDDL } from "./ddl.js";
import { toHint } from "./hint.js";
import { toJSON } from "./json.js";
import { toPython } from "./python.js";
import { toSimpleString } from "./simple.js";
import { toTable } from "./table.js";
import { toTree } from "./tree.js";
import type { CompiledHint } from "../schema/result.js";
import type { DataType } from "../schema/types.js";

type SchemaFormat = "ddl" | "json" | "tree" | "simple" | "python" | "table" | "hint";
export type Format = SchemaFormat | "ts" | "dtypes" | "report";
export type Formatter = (schema: DataType, hint: CompiledHint) => string;

/** Each of these formats writes one schema. Only those that take several lines end in a line end. */
export const schemaFormats: Record<SchemaFormat, Formatter> = {
  ddl: toDDL,
  json: toJSON,
  tree: toTree,
  simple: toSimpleString,
  python: toPython,
  table: toTable,
  hint: toHint,
};

export const formats = [...Object.keys(schemaFormats), "ts", "dtypes", "report"] as Format[];
