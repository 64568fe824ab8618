import { stringRepr } from "../schema/python-text.js";
import type { DataType, StructField } from "../schema/types.js";
import { namesOf } from "./type-names.js";

/**
 * An expression over the names of `pyspark.sql.types`. It is PySpark's `repr`, except that `repr` pastes a
 * field's name between quotes as it is, and we escape it.
 */
export function toPython(schema: DataType): string {
  if (typeof schema === "string") return namesOf(schema).python;
  if (schema.type === "array") {
    return `ArrayType(${toPython(schema.elementType)}, ${bool(schema.containsNull)})`;
  }
  return `StructType([${schema.fields.map(field).join(", ")}])`;
}

function field({ name, type, nullable }: StructField): string {
  return `StructField(${stringRepr(name, "'")}, ${toPython(type)}, ${bool(nullable)})`;
}

function bool(value: boolean): string {
  return value ? "True" : "False";
}
