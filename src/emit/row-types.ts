/** Works out the TypeScript type of what a client returns for a Spark type. */
import { cached } from "../schema/cached.js";
import { type DataType, familyOf, type StructField, type StructType } from "../schema/types.js";
import { propertyKey } from "./javascript-text.js";

/** `json` is Spark's JSON after `JSON.parse`, and `databricks` is `@databricks/sql` with its default options. */
export const rowStyles = ["json", "databricks"] as const;
export type RowStyle = (typeof rowStyles)[number];

export interface RowProperty {
  /** The property's name, quoted if it has to be. */
  key: string;
  optional: boolean;
  type: string;
  comment?: string;
}

/** The members of a union. An empty one is `never`. */
type Union = readonly string[];

/** JSON has no such numbers, so Spark writes them as strings. */
const jsonFloat = ["number", '"NaN"', '"Infinity"', '"-Infinity"'];

/** A family that is not here has values that the client does not document, or cannot return. */
const atomicValues: [families: string, Record<RowStyle, Union>][] = [
  ["boolean", { json: ["boolean"], databricks: ["boolean"] }],
  ["byte short integer long decimal", { json: ["number"], databricks: ["number"] }],
  ["float double", { json: jsonFloat, databricks: ["number"] }],
  ["string char varchar interval", { json: ["string"], databricks: ["string"] }],
  ["time", { json: ["string"], databricks: ["unknown"] }],
  ["binary", { json: ["string"], databricks: ["Uint8Array"] }],
  ["date timestamp timestamp_ntz", { json: ["string"], databricks: ["Date"] }],
  ["void", { json: [], databricks: [] }],
];

/** Returns the type of a value that is not null. */
export function valueType(type: DataType, style: RowStyle): string {
  return written(values(type, style, false));
}

export function rowProperties({ fields }: StructType, style: RowStyle, nested = false): RowProperty[] {
  const byName = new Map<string, StructField[]>();
  for (const field of fields) cached(byName, field.name, () => []).push(field);
  // Fields of one name become one property, which holds the value of one of them.
  return [...byName].map(([name, same]) => {
    const key = propertyKey(name);
    const note = same[0]?.metadata.comment;
    const comment = typeof note === "string" && note.trim() !== "" ? note : undefined;
    const members = same.flatMap(({ type }) => values(type, style, nested));
    if (style === "json") {
      const optional = same.every(({ nullable }) => nullable);
      // In place of an absent `constructor` or `toString`, a row has the one that every object has.
      const inherited = optional && name in Object.prototype ? ["object"] : [];
      return { key, optional, type: written([...members, ...inherited]), comment };
    }
    // The client assigns each value, and assigning to this name makes no property.
    if (name === "__proto__") return { key, optional: true, type: "unknown", comment };
    const mayBeNull = same.some(({ nullable }) => nullable);
    return { key, optional: false, type: written(orNull(members, mayBeNull)), comment };
  });
}

function values(type: DataType, style: RowStyle, nested: boolean): Union {
  if (typeof type === "string") {
    const family = familyOf(type);
    // The client asks for a column of intervals as text. That says nothing of one inside a collection.
    if (family === "interval" && style === "databricks" && nested) return ["unknown"];
    return atomicValues.find(([families]) => families.split(" ").includes(family))?.[1][style] ?? ["unknown"];
  }
  const inner = (part: DataType, nullable: boolean): string =>
    written(orNull(values(part, style, true), nullable));
  switch (type.type) {
    case "array": {
      const element = inner(type.elementType, type.containsNull);
      return [/^\w+$/.test(element) ? `${element}[]` : `Array<${element}>`];
    }
    case "map":
      return [`Record<string, ${inner(type.valueType, type.valueContainsNull)}>`];
    case "udt":
      return style === "json" ? values(type.sqlType, style, nested) : ["unknown"];
    case "struct": {
      const members = rowProperties(type, style, true).map(
        ({ key, optional, type: text }) => `${key}${optional ? "?" : ""}: ${text}`,
      );
      return [members.length > 0 ? `{ ${members.join("; ")} }` : "Record<string, never>"];
    }
  }
}

function orNull(members: Union, nullable: boolean): Union {
  return nullable ? [...members, "null"] : members;
}

function written(members: Union): string {
  return members.includes("unknown") ? "unknown" : [...new Set(members)].join(" | ") || "never";
}
