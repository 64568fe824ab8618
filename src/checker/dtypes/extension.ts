/** pandas' extension dtypes. */
import type { Target } from "../../schema/target.js";
import type { AtomicType } from "../../schema/types.js";
import type { CallSite, Model } from "../domain/context.js";
import { raises } from "../domain/unknown.js";
import {
  asString,
  constant,
  type ExtensionDtype,
  isNone,
  isUnknown,
  type NumpyDtype,
  tuple,
  type Value,
} from "../domain/values.js";
import { setOf } from "../python/builtins/containers.js";
import { lengthOf } from "../python/comparison.js";
import { itemsOf } from "../python/iteration.js";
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

function extension(name: string): ExtensionDtype {
  return { kind: "extension", name };
}

export function extensionName({ name }: ExtensionDtype): Value | undefined {
  const text = extensionTypes.get(name)?.text;
  return text === undefined ? undefined : constant(text);
}

/** The pandas of Koalas is from before 2.1. */
function isStringStorage(storage: string | undefined, target: Target): boolean {
  return (
    storage === "python" || storage === "pyarrow" || (storage === "pyarrow_numpy" && target !== "koalas")
  );
}

/** What `pandas.api.types.pandas_dtype(value)` gives, where it does not raise. */
export function toPandasDtype(value: Value, target: Target): NumpyDtype | ExtensionDtype | undefined {
  if (value.kind === "extension") return value;
  const text = asString(value);
  if (isStringStorage(text?.match(/^string\[(.*)\]$/)?.[1], target)) return extension("StringDtype");
  if (text !== undefined) {
    for (const [name, row] of extensionTypes) if (row.text === text) return extension(name);
  }
  // From 2.2 on, pandas makes an instance of a dtype class that it is given.
  if (value.kind === "ref" && value.name.startsWith("pandas.") && target !== "koalas") {
    const name = value.name.slice("pandas.".length);
    if (extensionTypes.has(name)) return extension(name);
  }
  return toDtype(value, target);
}

function construct(name: string, call: CallSite): Value | undefined {
  const { env, args, keywords, at } = call;
  const first = args[0] ?? keywords.get("storage") ?? keywords.get("categories");
  if (name === "StringDtype") {
    if (args.length + keywords.size > (first ? 1 : 0) || first?.kind === "unknown") return undefined;
    const valid = !first || isNone(first) || isStringStorage(asString(first), env.run.target);
    return valid ? extension(name) : raises('the storage of a StringDtype is "python" or "pyarrow"', at);
  }
  if (name === "CategoricalDtype") {
    // Its Spark type is the same whatever its categories are, so they need not be known.
    const items = first && !isNone(first) ? itemsOf(env, first, at) : [];
    const distinct = isUnknown(items) ? undefined : lengthOf(env, setOf(env, items, at));
    if (!isUnknown(items) && distinct !== undefined && distinct < items.length) {
      return raises("categories must be unique", at);
    }
    if (first && !isNone(first)) {
      return { ...extension(name), categories: isUnknown(items) ? items : tuple([...items]) };
    }
  } else if (extensionTypes.get(name)?.text && args.length + keywords.size > 0) {
    return raises(`\`${name}\` takes no arguments`, at);
  }
  return extension(name);
}

export const pandasModels: Record<string, Model> = {
  ...Object.fromEntries(
    [...extensionTypes.keys()].map((name) => [`pandas.${name}`, (call) => construct(name, call)]),
  ),
  "pandas.api.types.pandas_dtype": ({ env, args: [value] }) => value && toPandasDtype(value, env.run.target),
};
