import { stringRepr } from "../schema/python-text.js";
import { type DataType, ExactNumber } from "../schema/types.js";
import { namesOf } from "./type-names.js";

/** Code is either text, or brackets with items between them, which a layout may put on lines of their own. */
export type PythonCode = string | { open: string; items: PythonCode[]; close: string; separator?: string };

/**
 * An expression over the names of `pyspark.sql.types`. It is PySpark's `repr`, except where that does not read
 * back: `repr` pastes a field's name between quotes as it is, and leaves out its metadata.
 */
export function toPython(schema: DataType): string {
  return onOneLine(pythonCode(schema, (name) => stringRepr(name, "'")));
}

export function onOneLine(code: PythonCode): string {
  return typeof code === "string"
    ? code
    : code.open + code.items.map(onOneLine).join(`${code.separator ?? ","} `) + code.close;
}

export function pythonCode(schema: DataType, quote: (name: string) => PythonCode): PythonCode {
  if (typeof schema === "string" || schema.type === "udt") return namesOf(schema).python;
  const code = (type: DataType): PythonCode => pythonCode(type, quote);
  if (schema.type === "array") return call("ArrayType", code(schema.elementType), bool(schema.containsNull));
  if (schema.type === "map") {
    return call("MapType", code(schema.keyType), code(schema.valueType), bool(schema.valueContainsNull));
  }
  const items = schema.fields.map(({ name, type, nullable, metadata = {} }) => {
    const notes = Object.keys(metadata).length > 0 ? [literal(metadata)] : [];
    return call("StructField", quote(name), code(type), bool(nullable), ...notes);
  });
  return { open: "StructType([", items, close: "])" };
}

function call(name: string, ...items: PythonCode[]): PythonCode {
  return { open: `${name}(`, items, close: ")" };
}

function literal(value: unknown): string {
  if (typeof value === "string") return stringRepr(value);
  if (typeof value === "boolean") return bool(value);
  if (value instanceof ExactNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return typeof value === "number" ? String(value) : "None";
  const entries = Object.entries(value).map(([key, each]) => `${stringRepr(key)}: ${literal(each)}`);
  return `{${entries.join(", ")}}`;
}

function bool(value: boolean): string {
  return value ? "True" : "False";
}
