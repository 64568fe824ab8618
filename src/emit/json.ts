import { unicodeEscape } from "../schema/text.js";
import { type DataType, ExactNumber, type StructField } from "../schema/types.js";

/** Returns what PySpark's `DataType.json()` gives: sorted keys, no spaces, and only ASCII. */
export function toJSON(schema: DataType): string {
  return sortedJson(jsonForm(schema)).replace(/[\u007f-\uffff]/g, unicodeEscape);
}

function sortedJson(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(sortedJson).join(",")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, each]) => `${JSON.stringify(key)}:${sortedJson(each)}`).join(",")}}`;
}

/** Spark keeps a field's collations in its metadata, by path, so that older releases can still read the type. */
export function jsonForm(type: DataType, path = "", collations?: [string, string][]): DataType {
  if (typeof type === "string") {
    const name = /^string collate (.*)/.exec(type)?.[1];
    if (!name || !collations) return type;
    collations.push([path, `${name.startsWith("UTF8") ? "spark" : "icu"}.${name}`]);
    return "string";
  }
  const inner = (part: DataType, step: string): DataType => jsonForm(part, `${path}.${step}`, collations);
  if (type.type === "array") return { ...type, elementType: inner(type.elementType, "element") };
  if (type.type === "map") {
    return { ...type, keyType: inner(type.keyType, "key"), valueType: inner(type.valueType, "value") };
  }
  return type.type === "struct" ? { ...type, fields: type.fields.map(fieldForm) } : type;
}

function fieldForm({ name, type: given, nullable, metadata }: StructField): StructField {
  const collations: [string, string][] = [];
  const type = jsonForm(given, name, collations);
  const added = collations.length > 0 && { __COLLATIONS: Object.fromEntries(collations) };
  return { name, type, nullable, metadata: { ...metadata, ...added } };
}
