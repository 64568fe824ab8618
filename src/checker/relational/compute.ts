/**
 * Computes the sample that an operation gives for one row, as far as that decides later types: which rows a filter
 * keeps, and where a null or NaN appears. A result of undefined means that not even the value's class is known.
 */
import type { DataType } from "../../schema/types.js";
import { order } from "../domain/keys.js";
import { rowNamed } from "../domain/modelling.js";
import { classOf, isInfinite, isMissing, isPositive, nan, scalar, someFloat } from "../domain/samples.js";
import { asNumber, asString, constant, none, type Value } from "../domain/values.js";
import { dateValue } from "../dtypes/written-values.js";
import { boundAfter, turnsInfinityToNaN } from "./infinity.js";

/** How a library treats nulls: `sql` passes them on, and `numpy` finds them unequal to everything. */
export type Nulls = "sql" | "numpy";

function numberOf(sample: Value): bigint | number | undefined {
  return asNumber(sample) ?? (sample.kind === "scalar" && sample.of === "Decimal" ? sample.value : undefined);
}

function timeOf(sample: Value, other: Value): number | undefined {
  if (sample.kind === "scalar") {
    return /^(?:date|datetime|Timestamp)$/.test(sample.of) ? sample.value : undefined;
  }
  const time = dateValue(asString(sample) ?? "");
  // Against a date, Spark drops the time of day that a text has.
  return time !== undefined && /^(?:datetime|Timestamp)$/.test(classOf(other) ?? "") ? time : undefined;
}

export function orderOf(a: Value, b: Value): number | undefined {
  const [x, y] = [numberOf(a) ?? timeOf(a, b), numberOf(b) ?? timeOf(b, a)];
  if (x === undefined || y === undefined) return order(a, b);
  if ((numberOf(a) === undefined) !== (numberOf(b) === undefined)) return undefined;
  if (numberOf(a) === undefined) {
    return (classOf(a) === "date") === (classOf(b) === "date") ? Math.sign(Number(x) - Number(y)) : undefined;
  }
  // How two nearly equal numbers compare depends on the width that they are compared in.
  const isRounded = (each: bigint | number): boolean => Math.fround(Number(each)) !== Number(each);
  const close = Math.abs(Number(x) - Number(y)) <= 1e-6 * Math.abs(Number(x)) && Number.isFinite(Number(x));
  const sameWidth = classOf(a) === classOf(b) && Number(x) === Number(y);
  if (close && !sameWidth && (isRounded(x) || isRounded(y))) return undefined;
  return x < y ? -1 : x > y ? 1 : 0;
}

function compared(operator: string, a: Value, b: Value, nulls: Nulls): Value | undefined {
  if (isMissing(a) || isMissing(b)) return nulls === "sql" ? none : constant(operator === "!=");
  const sign = orderOf(a, b);
  if (sign === undefined) return undefined;
  if (operator === "==" || operator === "!=") return constant((sign === 0) === (operator === "=="));
  return constant(sign === 0 ? operator.endsWith("=") : operator.startsWith("<") === sign < 0);
}

export function truthOfSample(sample: Value | undefined): boolean | undefined {
  return sample?.kind === "constant" && typeof sample.value === "boolean" ? sample.value : undefined;
}

function logical(operator: string, a: Value, b: Value, nulls: Nulls): Value | undefined {
  const settles = operator === "|";
  const truths = [a, b].map(truthOfSample);
  if (![a, b].every((each) => classOf(each) === "bool" || (isMissing(each) && nulls === "sql"))) {
    return undefined;
  }
  if (truths.includes(settles)) return constant(settles);
  if (!truths.includes(undefined)) return constant(!settles);
  return a.kind === "scalar" || b.kind === "scalar" ? undefined : none;
}

function arithmetic(operator: string, a: Value, b: Value, isNumpy: boolean): Value | undefined {
  const [x, y] = [asNumber(a), asNumber(b)];
  // NumPy finds 1 for NaN to the power of 0, and for 1 to the power of NaN.
  if (isMissing(a) || isMissing(b)) return operator !== "**" || (isNumpy && Number(y)) ? none : undefined;
  const isNumber = (sample: Value): boolean => /^(?:int|float|bool)$/.test(classOf(sample) ?? "");
  if (!isNumber(a) || !isNumber(b) || classOf(a) === "bool" || classOf(b) === "bool") return undefined;
  if (isInfinite(a) || isInfinite(b)) {
    const isExact = isNumpy && x !== undefined && y !== undefined;
    const [p, q] = [Number(x), Number(y)];
    const result = { "+": p + q, "-": p - q, "*": p * q, "/": p / q }[operator];
    return isExact && result !== undefined ? constant(result) : undefined;
  }
  if (turnsInfinityToNaN(operator, [a, b])) return undefined;
  const isWhole = operator !== "/" && classOf(a) === "int" && classOf(b) === "int";
  const some = isWhole ? scalar("int") : someFloat(boundAfter(operator, [a, b]));
  if (["/", "//", "%"].includes(operator) && Number(y ?? 0) === 0 && !isPositive(b)) {
    return isNumpy && operator === "/" && x !== undefined && y !== undefined
      ? constant(Number(x) / Number(y))
      : undefined;
  }
  if (operator === "**") {
    return [0, 1, 2, 3, 4].includes(Number(y)) || Number(x) > 0 ? some : undefined;
  }
  if (x === undefined || y === undefined) return some;
  const [p, q] = [Number(x), Number(y)];
  const positive = p >= 0 && q > 0 && some.of === "int";
  const result = {
    "+": p + q,
    "-": p - q,
    "*": p * q,
    "/": p / q,
    "//": positive ? Math.floor(p / q) : NaN,
    "%": positive ? p % q : NaN,
  }[operator];
  const areExact = Math.abs(p) < 2 ** 53 && Math.abs(q) < 2 ** 53;
  if (result === undefined || !Number.isSafeInteger(Math.trunc(result)) || !areExact) return some;
  return constant(some.of === "int" ? BigInt(result) : result);
}

type Ufunc = (x: number, y: number) => number | boolean;

function fromMath(...names: (keyof Math)[]): Record<string, Ufunc> {
  return Object.fromEntries(names.map((name) => [name, Reflect.get(Math, name) as Ufunc]));
}

/** NumPy's functions, where JavaScript gives the very same result. */
const exactUfuncs: Record<string, Ufunc> = {
  ...fromMath("floor", "ceil", "trunc", "sign", "sqrt"),
  fabs: Math.abs,
  maximum: Math.max,
  minimum: Math.min,
  square: (x) => x * x,
  negative: (x) => -x,
  isnan: Number.isNaN,
  isfinite: Number.isFinite,
  isinf: (x) => Math.abs(x) === Infinity,
};

/** These may differ in the last digit, so all that we take from them is the sign, and whether the result is finite. */
const roundedUfuncs = fromMath("log", "log2", "log10", "log1p", "exp", "expm1", "sin", "cos", "tan", "hypot");

function ufuncSample(name: string, inputs: readonly Value[]): Value | undefined {
  const numbers = inputs.map(asNumber);
  if (numbers.includes(undefined)) {
    const isDefined = /^(?:sqrt|log(?:2|10|1p)?)$/.test(name) && inputs.every(isPositive);
    return isDefined ? someFloat(boundAfter(name, inputs)) : undefined;
  }
  const exact = rowNamed(exactUfuncs, name);
  const result = (exact ?? rowNamed(roundedUfuncs, name))?.(...(numbers.map(Number) as [number, number]));
  if (typeof result !== "number" || !Number.isFinite(result)) {
    return result === undefined ? result : constant(result);
  }
  if (Math.abs(result) >= 2 ** 53) return undefined;
  return exact
    ? constant(result)
    : { ...someFloat(Math.abs(result) + 1), isPositive: result > 1e-6 || undefined };
}

/** Where NumPy computes the result, it may be infinite or NaN. `type` is the type that a cast converts to. */
export function computeSample(
  operator: string,
  [a = nan, ...rest]: readonly Value[],
  nulls: Nulls,
  isNumpy: boolean,
  type?: DataType,
): Value | undefined {
  const [b = nan, c = nan] = rest;
  const isKnown = classOf(a) !== undefined;
  if (/^[=!<>]=?$/.test(operator)) return compared(operator, a, b, nulls);
  if (operator === "&" || (isNumpy && operator === "logical_and")) return logical("&", a, b, nulls);
  if (operator === "|" || (isNumpy && operator === "logical_or")) return logical("|", a, b, nulls);
  if (/^[-+*/%]+$/.test(operator)) return arithmetic(operator, a, b, isNumpy);
  switch (operator) {
    case "~":
    case "logical_not":
      return truthOfSample(a) === undefined ? undefined : constant(!truthOfSample(a));
    case "isna":
    case "isNull":
    case "notna":
    case "isNotNull":
      return isKnown ? constant(isMissing(a) === /^is(?:na|Null)$/.test(operator)) : undefined;
    case "cast":
    case "astype": {
      const toNumber = typeof type === "string" && /^(?:byte|short|integer|long|float|double)$/.test(type);
      return toNumber && /^(?:int|float)$/.test(classOf(a) ?? "") ? a : undefined;
    }
    case "negate":
    case "abs": {
      const number = classOf(a) === "bool" ? undefined : asNumber(a);
      return number === undefined || isMissing(a)
        ? undefined
        : constant(operator === "negate" || number < 0 ? -number : number);
    }
    case "fillna":
    case "coalesce":
      return isKnown ? (isMissing(a) ? b : a) : undefined;
    case "between": {
      const [low, high] = [compared(">=", a, b, nulls), compared("<=", a, c, nulls)];
      return low && high && logical("&", low, high, nulls);
    }
    case "isin": {
      const signs = rest.map((each) => orderOf(a, each));
      if (isMissing(a)) return undefined;
      return signs.includes(0) ? constant(true) : signs.includes(undefined) ? undefined : constant(false);
    }
    default:
      return isNumpy ? ufuncSample(operator, [a, ...rest]) : undefined;
  }
}

export const mirrored: Record<string, string | undefined> = {
  "<": ">",
  ">": "<",
  "<=": ">=",
  ">=": "<=",
  "==": "==",
  "!=": "!=",
};

/** Rounds a float of 64 bits as NumPy does: it scales the value, rounds half to even, and scales it back. */
export function roundedSample(sample: Value, decimals: number): Value | undefined {
  const scaled = Number(asNumber(sample)) * 10 ** decimals;
  if (!(Math.abs(scaled) < 2 ** 51) || decimals < 0 || decimals > 15) return undefined;
  const whole = Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
  return constant(whole / 10 ** decimals);
}
