/** Spark's types, in the shape of its own JSON form: `JSON.parse(schema.json())` is one of these. */
export type DataType = AtomicType | ArrayType | StructType;

export type AtomicType =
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
  | "interval day to second"
  | DecimalType;

export type DecimalType = `decimal(${number},${number})`;

export interface ArrayType {
  type: "array";
  elementType: DataType;
  containsNull: boolean;
}

export interface StructType {
  type: "struct";
  fields: StructField[];
}

export interface StructField {
  name: string;
  type: DataType;
  nullable: boolean;
  metadata: Record<string, never>;
}

export function arrayOf(elementType: DataType): ArrayType {
  return { type: "array", elementType, containsNull: true };
}

export function structOf(fields: StructField[]): StructType {
  return { type: "struct", fields };
}

export function fieldOf(name: string, type: DataType): StructField {
  return { name, type, nullable: true, metadata: {} };
}

export function isStruct(type: DataType): type is StructType {
  return typeof type !== "string" && type.type === "struct";
}

export function isDecimal(type: AtomicType): type is DecimalType {
  return type.startsWith("decimal(");
}
