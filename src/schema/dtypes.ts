import type { ColumnDtype } from "./result.js";
import { type DataType, familyOf, isStruct } from "./types.js";

const dtypes: Record<string, string | undefined> = {
  boolean: "bool",
  byte: "int8",
  short: "int16",
  integer: "int32",
  long: "int64",
  float: "float32",
  double: "float64",
  timestamp: "datetime64[ns]",
  timestamp_ntz: "datetime64[ns]",
};

/** Returns the dtype that pandas-on-Spark shows for a Spark column. */
export function dtypeOf(type: DataType): string {
  if (isDuration(type)) return "timedelta64[ns]";
  return dtypes[familyOf(type)] ?? "object";
}

export function isDuration(type: DataType): boolean {
  return typeof type === "string" && /^interval (?:day|hour|minute|second)/.test(type);
}

export function dtypesOfType(type: DataType): ColumnDtype[] {
  return isStruct(type)
    ? type.fields.map(({ name, type: each }) => ({ name, dtype: dtypeOf(each) }))
    : [{ name: null, dtype: dtypeOf(type) }];
}
