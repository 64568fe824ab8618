import type { DataType } from "../schema/types.js";
import { namesOf } from "./type-names.js";

/** Returns what PySpark's `simpleString()` gives. It quotes nothing, so it is for reading, not for parsing. */
export function toSimpleString(schema: DataType): string {
  if (typeof schema === "string" || schema.type === "udt") return namesOf(schema).sql;
  if (schema.type === "array") return `array<${toSimpleString(schema.elementType)}>`;
  if (schema.type === "map") {
    return `map<${toSimpleString(schema.keyType)},${toSimpleString(schema.valueType)}>`;
  }
  return `struct<${schema.fields.map(({ name, type }) => `${name}:${toSimpleString(type)}`).join(",")}>`;
}
