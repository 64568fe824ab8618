import { stringRepr } from "../schema/python-text.js";
import { type DataType, ExactNumber, type StructField } from "../schema/types.js";
import { namesOf } from "./type-names.js";

/**
 * An expression over the names of `pyspark.sql.types`. It is PySpark's `repr`, except where that does not read
 * back: `repr` pastes a field's name between quotes as it is, and leaves out its metadata.
 */
export function toPython(schema: DataType): string {
  if (typeof schema === "string" || schema.type === "udt") return namesOf(schema).python;
  if (schema.type === "array") {
    return `ArrayType(${toPython(schema.elementType)}, ${bool(schema.containsNull)})`;
  }
  if (schema.type === "map") {
    return `MapType(${toPython(schema.keyType)}, ${toPython(schema.valueType)}, ${bool(schema.valueContainsNull)})`;
  }
  return `StructType([${schema.fields.map(field).join(", ")}])`;
}

function field({ name, type, nullable, metadata = {} }: StructField): string {
  const notes = Object.keys(metadata).length > 0 ? `, ${literal(metadata)}` : "";
  return `StructField(${stringRepr(name, "'")}, ${toPython(type)}, ${bool(nullable)}${notes})`;
}

function literal(value: unknown): string {
  if (typeof value === "string") return stringRepr(value);
  if (typeof value === "boolean") return bool(value);
  if (value instanceof ExactNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return typeof value === "number" ? String(value) : "None";
  return `{${Object.entries(value)
    .map(([key, each]) => `${stringRepr(key)}: ${literal(each)}`)
    .join(", ")}}`;
}

function bool(value: boolean): string {
  return value ? "True" : "False";
}
