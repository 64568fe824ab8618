/** The classes of pandas' extension dtypes, and the functions of `pandas.api.types`. */
import { lengthOf, setOf } from "../../domain/collections.js";
import type { CallSite } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { giveUp, known } from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { raises } from "../../domain/unknown.js";
import { asString, constant, isNone, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { extensionDtype, extensionTypes, isStringStorage, toPandasDtype } from "../../dtypes/extension.js";
import { dtypeText, isFloat, isInteger } from "../../dtypes/pandas.js";
import { tableIf } from "./derive.js";

function construct(name: string, call: CallSite): Value | undefined {
  const { env, args, keywords, at } = call;
  const first = args[0] ?? keywords.get("storage") ?? keywords.get("categories");
  if (name === "StringDtype") {
    if (args.length + keywords.size > (first ? 1 : 0) || first?.kind === "unknown") return undefined;
    const valid = !first || isNone(first) || isStringStorage(asString(first), env.run.target);
    return valid ? extensionDtype(name) : raises('the storage of a StringDtype is "python" or "pyarrow"', at);
  }
  if (name === "CategoricalDtype") {
    if (!first || isNone(first)) return extensionDtype(name);
    // Its Spark type is the same whatever its categories are, so they need not be known.
    const items = python(call).itemsOf(env, first, at);
    if (isUnknown(items)) return { ...extensionDtype(name), categories: items };
    const distinct = lengthOf(env, setOf(env, items, at)) ?? items.length;
    if (distinct < items.length) return raises("categories must be unique", at);
    return { ...extensionDtype(name), categories: tuple([...items]) };
  }
  if (extensionTypes.get(name)?.text && args.length + keywords.size > 0) {
    return raises(`\`${name}\` takes no arguments`, at);
  }
  return extensionDtype(name);
}

function dtypeTest(test: (dtype: string) => boolean): Model {
  return (call) => {
    const [given = none] = call.args;
    const column = tableIf(call, given, "pandas", "series")?.columns[0];
    if (column) return constant(test(known(column.dtype)));
    const isDtype = given.kind === "dtype" || given.kind === "extension";
    return isDtype ? constant(test(dtypeText(given, call.env.run.target))) : giveUp();
  };
}

export const dtypeClasses: Record<string, Model> = {
  ...Object.fromEntries(
    [...extensionTypes.keys()].map((name) => [`pandas.${name}`, (call) => construct(name, call)]),
  ),
  "pandas.api.types.pandas_dtype": ({ env, args: [value] }) => value && toPandasDtype(value, env.run.target),
};

const isBool = (dtype: string): boolean => dtype.startsWith("bool");

export const dtypeTests: Record<string, Model> = {
  "pandas.api.types.is_object_dtype": dtypeTest((dtype) => dtype === "object"),
  "pandas.api.types.is_bool_dtype": dtypeTest((dtype) => (dtype === "category" ? giveUp() : isBool(dtype))),
  "pandas.api.types.is_integer_dtype": dtypeTest(isInteger),
  "pandas.api.types.is_float_dtype": dtypeTest(isFloat),
  "pandas.api.types.is_numeric_dtype": dtypeTest((dtype) =>
    /^(?:Sparse|complex)/.test(dtype) ? giveUp() : isInteger(dtype) || isFloat(dtype) || isBool(dtype),
  ),
};
