import type { Schema } from "../schema/schema-text.js";
import type { Target } from "../schema/target.js";
import type { DataType } from "../schema/types.js";
import { toDDL } from "./ddl.js";
import { stringLiteral } from "./javascript-text.js";
import { toJSON } from "./json.js";

export function schemaText(schema: DataType, target: Target): Schema {
  return { ddl: toDDL(schema, { target }), json: toJSON(schema) };
}

/** Writes the literal on one line, so that the lines after it keep their numbers. */
export function schemaLiteral({ ddl, json }: Schema): string {
  return `{ ddl: ${stringLiteral(ddl)}, json: ${stringLiteral(json)} }`;
}
