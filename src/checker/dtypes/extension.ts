/** pandas' extension dtypes. */
import { supports, type Target } from "../../schema/target.js";
import type { AtomicType } from "../../schema/types.js";
import { asString, type ExtensionDtype, type NumpyDtype, type Value } from "../domain/values.js";
import { toDtype } from "./numpy.js";

/** Each class, with the string that names it and its Spark type, if it has them. */
export const extensionTypes = new Map<string, { text?: string; spark?: AtomicType }>([
  ["Int8Dtype", { text: "Int8", spark: "byte" }],
  ["Int16Dtype", { text: "Int16", spark: "short" }],
  ["Int32Dtype", { text: "Int32", spark: "integer" }],
  ["Int64Dtype", { text: "Int64", spark: "long" }],
  ["Float32Dtype", { text: "Float32", spark: "float" }],
  ["Float64Dtype", { text: "Float64", spark: "double" }],
  ["BooleanDtype", { text: "boolean", spark: "boolean" }],
  ["StringDtype", { text: "string", spark: "string" }],
  ["CategoricalDtype", { text: "category", spark: "long" }],
  ["UInt8Dtype", { text: "UInt8" }],
  ["UInt16Dtype", { text: "UInt16" }],
  ["UInt32Dtype", { text: "UInt32" }],
  ["UInt64Dtype", { text: "UInt64" }],
  ["SparseDtype", {}],
  ["DatetimeTZDtype", {}],
  ["PeriodDtype", {}],
  ["IntervalDtype", {}],
  ["ArrowDtype", {}],
]);

export function extensionDtype(name: string): ExtensionDtype {
  return { kind: "extension", name };
}

export function extensionName({ name }: ExtensionDtype): string | undefined {
  return extensionTypes.get(name)?.text;
}

/** `pyarrow_numpy` came with pandas 2.1, which is newer than the pandas of Koalas. */
export function isStringStorage(storage: string | undefined, target: Target): boolean {
  if (storage === "pyarrow_numpy") return supports(target, "pandas2");
  return storage === "python" || storage === "pyarrow";
}

/** Returns what `pandas.api.types.pandas_dtype(value)` gives, where it does not raise. */
export function toPandasDtype(value: Value, target: Target): NumpyDtype | ExtensionDtype | undefined {
  if (value.kind === "extension") return value;
  const text = asString(value);
  if (isStringStorage(text?.match(/^string\[(.*)\]$/)?.[1], target)) return extensionDtype("StringDtype");
  if (text !== undefined) {
    for (const [name, row] of extensionTypes) if (row.text === text) return extensionDtype(name);
  }
  // From 2.2 on, pandas makes an instance of a dtype class that it is given.
  if (value.kind === "ref" && value.name.startsWith("pandas.") && supports(target, "pandas2")) {
    const name = value.name.slice("pandas.".length);
    if (extensionTypes.has(name)) return extensionDtype(name);
  }
  return toDtype(value, target);
}
