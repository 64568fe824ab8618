import type { DataType } from "../schema/types.js";

/** What PySpark's `DataType.json()` gives: sorted keys, no spaces, and only ASCII. */
export function toJSON(schema: DataType): string {
  const keys = ["containsNull", "elementType", "fields", "metadata", "name", "nullable", "type"];
  return JSON.stringify(schema, keys).replace(
    /[\u007f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
