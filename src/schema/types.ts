/**
 * Spark's types, in the shape of its own JSON form. The one difference is that a collation is always part of
 * its string type, where Spark's JSON moves it into the metadata of the field.
 */
export type DataType = AtomicType | ArrayType | MapType | StructType | UserType;

export type AtomicType = PlainType | DecimalType | IntervalType | ParameterisedType;

export type PlainType =
  | "binary"
  | "boolean"
  | "byte"
  | "short"
  | "integer"
  | "long"
  | "float"
  | "double"
  | "string"
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "void"
  | "variant"
  | "interval";

export type DecimalType = `decimal(${number},${number})`;
export type IntervalType = `interval ${string}`;
export type ParameterisedType =
  | `${"char" | "varchar" | "time"}(${number})`
  | `${"geometry" | "geography"}(${string})`
  | `string collate ${string}`;

export interface ArrayType {
  type: "array";
  elementType: DataType;
  containsNull: boolean;
}

export interface MapType {
  type: "map";
  keyType: DataType;
  valueType: DataType;
  valueContainsNull: boolean;
}

export interface StructType {
  type: "struct";
  fields: StructField[];
}

/** A user-defined type, such as MLlib's vector. Spark stores it as its `sqlType`. */
export interface UserType {
  type: "udt";
  class: string;
  pyClass: string;
  sqlType: DataType;
}

export interface StructField {
  name: string;
  type: DataType;
  nullable: boolean;
  metadata: Record<string, unknown>;
}

/** A number in metadata that JavaScript would write back differently, such as `1.0` or a 64-bit integer. */
export class ExactNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

/** Types can be nested this many levels deep. Spark itself gives up a little past this. */
export const deepestType = 200;

export function arrayOf(elementType: DataType, containsNull = true): ArrayType {
  return { type: "array", elementType, containsNull };
}

export function mapOf(keyType: DataType, valueType: DataType, valueContainsNull = true): MapType {
  return { type: "map", keyType, valueType, valueContainsNull };
}

export function structOf(fields: StructField[]): StructType {
  return { type: "struct", fields };
}

export function fieldOf(name: string, type: DataType, nullable = true): StructField {
  return { name, type, nullable, metadata: {} };
}

export function isStruct(type: DataType): type is StructType {
  return typeof type !== "string" && type.type === "struct";
}

export function decimalOf(precision: number, scale: number): DecimalType {
  return `decimal(${precision},${scale})`;
}

export function digitsOf(type: DataType): [precision: number, scale: number] | undefined {
  const match = typeof type === "string" ? /^decimal\((\d+),(\d+)\)$/.exec(type) : null;
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

/** Returns the name of a type without its parameters, such as `decimal`, `interval` or `array`. */
export function familyOf(type: DataType): string {
  return typeof type === "string" ? (/^\w+/.exec(type)?.[0] ?? type) : type.type;
}

export function sameType(a: DataType, b: DataType): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** Lists the type and every type inside it. */
export function typesIn(type: DataType): DataType[] {
  if (typeof type === "string" || type.type === "udt") return [type];
  if (type.type === "array") return [type, ...typesIn(type.elementType)];
  const parts = type.type === "map" ? [type.keyType, type.valueType] : type.fields.map((field) => field.type);
  return [type, ...parts.flatMap(typesIn)];
}

/** Allows nulls at every level of a type, as Spark does when it reads any file. */
export function asNullable<T extends DataType>(type: T): T;
export function asNullable(type: DataType): DataType {
  if (typeof type === "string" || type.type === "udt") return type;
  if (type.type === "array") return arrayOf(asNullable(type.elementType));
  if (type.type === "map") return mapOf(asNullable(type.keyType), asNullable(type.valueType));
  return structOf(type.fields.map((field) => ({ ...field, type: asNullable(field.type), nullable: true })));
}
