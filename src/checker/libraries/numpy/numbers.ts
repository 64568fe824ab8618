/** NumPy's own numbers, which data is written with, and which a subscript or a reduction gives. */
import { isAnyFloat } from "../../domain/choices.js";
import type { CallSite, Site } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { giveUp, known, unknownAt } from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { classOf, isMissing, isNaNValue, nan, scalar, traitsOf } from "../../domain/samples.js";
import { asNumber, constant, none, type Ref, type Unknown, type Value } from "../../domain/values.js";
import { stored } from "../../dtypes/casts.js";
import { anyOf } from "../../dtypes/pandas.js";
import { computeSample } from "../../relational/compute.js";

function numpyNumber(name: string): Model {
  return ({ args: [value, extra] }) => {
    const number = Number(asNumber(value));
    return extra || !Number.isFinite(number) ? undefined : scalar(`np.${name}`, { value: number });
  };
}

export const numberModels: Record<string, Model> = Object.fromEntries(
  "int8 int16 int32 int64 float32 float64".split(" ").map((name) => [`numpy.${name}`, numpyNumber(name)]),
);

/** Returns a sample as one of NumPy's numbers. Python's NaN passes only for that of `float64`. */
export function boxed(sample: Value, dtype: string): Value {
  if (isMissing(sample)) return dtype === "float64" ? nan : giveUp();
  const { value: own, isPositive, bound } = sample.kind === "scalar" ? sample : scalar("");
  const number = asNumber(sample) ?? own;
  const isExact = typeof number === "number" || Number.isSafeInteger(Number(number));
  const value = isExact ? Number(number) : undefined;
  return scalar(`np.${dtype}`, { value, isPositive, bound, traits: traitsOf(sample) });
}

/** Returns the Python number that has the same value. pandas takes the two alike. */
export function unboxed(value: Value): Value {
  if (value.kind !== "scalar" || !value.of.startsWith("np.")) return value;
  const dtype = value.of.slice(3);
  if (value.value === undefined) return { ...value, of: known(classOf(known(anyOf(dtype)))) };
  return dtype === "bool" ? constant(value.value !== 0) : stored(value, dtype);
}

/** A `float64` of which we cannot tell whether it is NaN or infinite. */
export function anyFloat(site: Site, bound?: number): Unknown {
  const reason = unknownAt(site, "it depends on whether a value that is computed here is NaN");
  return { ...reason, fromLibrary: true, options: [scalar("np.float64", { bound }), nan] };
}

/** Whether it is a number of 64 bits, Python's or NumPy's. Between these, NumPy 1 and 2 have the same rules. */
export function isWideNumber(value: Value): boolean {
  return isNaNValue(value) || /^(?:int|float|np\.(?:int|float)64)$/.test(classOf(value) ?? "");
}

/** Arithmetic and comparisons of numbers, where at least one is NumPy's. */
export function numberOperator(site: Site, operator: string, left: Value, right?: Value): Value | undefined {
  const operands = right ? [left, right] : [left];
  const isOwn = (each: Value): boolean => isAnyFloat(each) || (classOf(each)?.startsWith("np.") ?? false);
  if (!operands.some(isOwn) || !operands.every((each) => isWideNumber(each) || isAnyFloat(each))) {
    return undefined;
  }
  const name = !right && operator === "-" ? "negate" : operator;
  const result = computeSample(name, operands.map(unboxed), "numpy", true);
  if (/^[=!<>]=$|^[<>]$/.test(operator)) return boxed(result ?? scalar("bool"), "bool");
  if (!(right ? /^(?:[-+*%]|\/\/?|\*\*)$/ : /^-$/).test(operator)) return undefined;
  const isFloat64 = operator === "/" || operands.some((each) => !/int/.test(classOf(each) ?? ""));
  return result ? boxed(result, isFloat64 ? "float64" : "int64") : isFloat64 ? anyFloat(site) : undefined;
}

/** Models `int(number)` and `float(number)`. */
export function plainNumber(called: Ref, call: CallSite): Value | undefined {
  const [given = none, more] = call.args;
  const isConverted =
    /^builtins\.(?:int|float)$/.test(called.name) && !more && classOf(given)?.startsWith("np.");
  return isConverted ? python(call).invokeWith(called, call, unboxed(given)) : undefined;
}
