import { type DataType, isStruct } from "../schema/types.js";
import { namesOf } from "./type-names.js";

const escapes: Record<string, string> = {
  "\n": "n",
  "\r": "r",
  "\t": "t",
  "\f": "f",
  "\b": "b",
  "\v": "v",
  "\x07": "a",
};

/** Returns what `printSchema` prints. A type that is not a struct has its own name in place of `root`. */
export function toTree(schema: DataType): string {
  return `${isStruct(schema) ? "root" : typeName(schema)}\n${branches(schema, " |")}`;
}

function typeName(type: DataType): string {
  if (typeof type === "string") return type.startsWith("geo") ? namesOf(type).sql : type;
  return type.type === "udt" ? namesOf(type).sql : type.type;
}

function branches(type: DataType, prefix: string): string {
  const branch = (label: string, inner: DataType, note?: string): string =>
    `${prefix}-- ${label}: ${typeName(inner)}${note ? ` (${note})` : ""}\n${branches(inner, `${prefix}    |`)}`;
  if (typeof type === "string" || type.type === "udt") return "";
  if (type.type === "map") {
    return (
      branch("key", type.keyType) +
      branch("value", type.valueType, `valueContainsNull = ${type.valueContainsNull}`)
    );
  }
  if (type.type === "array") {
    return branch("element", type.elementType, `containsNull = ${type.containsNull}`);
  }
  return type.fields
    .map((field) => branch(escaped(field.name), field.type, `nullable = ${field.nullable}`))
    .join("");
}

function escaped(name: string): string {
  return name.replace(/\p{Cc}/gu, (character) =>
    escapes[character] ? `\\${escapes[character]}` : character,
  );
}
