/** The classes of pandas' extension dtypes, and the functions of `pandas.api.types`. */
import { lengthOf, setOf } from "../../domain/collections.js";
import type { CallSite } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { giveUp, known, tableOf } from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { raises } from "../../domain/unknown.js";
import { asString, constant, isNone, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { extensionDtype, extensionTypes, isStringStorage, toPandasDtype } from "../../dtypes/extension.js";
import { dtypeText, isFloat, isInteger } from "../../dtypes/pandas.js";

function construct(name: string, call: CallSite): Value | undefined {
  const { env, args, keywords, at } = call;
  const first = args[0] ?? keywords.get("storage") ?? keywords.get("categories");
  if (name === "StringDtype") {
    if (args.length + keywords.size > (first ? 1 : 0) || first?.kind === "unknown") return undefined;
    const valid = !first || isNone(first) || isStringStorage(asString(first), env.run.target);
    return valid ? extensionDtype(name) : raises('the storage of a StringDtype is "python" or "pyarrow"', at);
  }
  if (name === "CategoricalDtype") {
    // Its Spark type is the same whatever its categories are, so they need not be known.
    const items = first && !isNone(first) ? python(call).itemsOf(env, first, at) : [];
    const distinct = isUnknown(items) ? undefined : lengthOf(env, setOf(env, items, at));
    if (!isUnknown(items) && distinct !== undefined && distinct < items.length) {
      return raises("categories must be unique", at);
    }
    if (first && !isNone(first)) {
      return { ...extensionDtype(name), categories: isUnknown(items) ? items : tuple([...items]) };
    }
  } else if (extensionTypes.get(name)?.text && args.length + keywords.size > 0) {
    return raises(`\`${name}\` takes no arguments`, at);
  }
  return extensionDtype(name);
}

function dtypeTest(test: (dtype: string) => boolean): Model {
  return (call) => {
    const [given = none] = call.args;
    const column =
      given.kind === "frame" && given.form === "series" && given.library === "pandas"
        ? tableOf(call, given).columns[0]
        : undefined;
    return constant(
      test(
        column
          ? known(column.dtype)
          : given.kind === "dtype" || given.kind === "extension"
            ? dtypeText(given, call.env.run.target)
            : giveUp(),
      ),
    );
  };
}

export const dtypeClasses: Record<string, Model> = {
  ...Object.fromEntries(
    [...extensionTypes.keys()].map((name) => [`pandas.${name}`, (call) => construct(name, call)]),
  ),
  "pandas.api.types.pandas_dtype": ({ env, args: [value] }) => value && toPandasDtype(value, env.run.target),
};

export const dtypeTests: Record<string, Model> = {
  "pandas.api.types.is_object_dtype": dtypeTest((dtype) => dtype === "object"),
  "pandas.api.types.is_bool_dtype": dtypeTest((dtype) =>
    dtype === "category" ? giveUp() : dtype.startsWith("bool"),
  ),
  "pandas.api.types.is_integer_dtype": dtypeTest((dtype) => isInteger(dtype)),
  "pandas.api.types.is_float_dtype": dtypeTest((dtype) => isFloat(dtype)),
  "pandas.api.types.is_numeric_dtype": dtypeTest((dtype) =>
    /^(?:Sparse|complex)/.test(dtype)
      ? giveUp()
      : isInteger(dtype) || isFloat(dtype) || dtype.startsWith("bool"),
  ),
};
