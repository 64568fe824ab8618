/**
 * The sample that an operation gives for one row. We compute what decides later types: which rows a filter keeps,
 * and where a null or NaN appears. Undefined means that the value is not known, and perhaps not even that.
 */
import type { DataType } from "../../schema/types.js";
import { order } from "../domain/keys.js";
import { classOf, isMissing, nan, scalar } from "../domain/samples.js";
import { asNumber, asString, constant, none, type Value } from "../domain/values.js";
import { dateValue } from "../dtypes/dates.js";

/** How a library treats nulls: `sql` passes them on, and `numpy` finds them unequal to everything. */
export type Nulls = "sql" | "numpy";

function numberOf(sample: Value): bigint | number | undefined {
  return asNumber(sample) ?? (sample.kind === "scalar" && sample.of === "Decimal" ? sample.value : undefined);
}

function timeOf(sample: Value, other: Value): number | undefined {
  if (sample.kind === "scalar")
    return /^(?:date|datetime|Timestamp)$/.test(sample.of) ? sample.value : undefined;
  const time = dateValue(asString(sample) ?? "");
  // Against a date, Spark cuts a text's time off.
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

function truth(sample: Value): boolean | undefined {
  return sample.kind === "constant" && typeof sample.value === "boolean" ? sample.value : undefined;
}

function logical(operator: string, a: Value, b: Value, nulls: Nulls): Value | undefined {
  const settles = operator === "|";
  const truths = [a, b].map(truth);
  if (![a, b].every((each) => classOf(each) === "bool" || (isMissing(each) && nulls === "sql"))) {
    return undefined;
  }
  if (truths.includes(settles)) return constant(settles);
  if (!truths.includes(undefined)) return constant(!settles);
  return a.kind === "scalar" || b.kind === "scalar" ? undefined : none;
}

function arithmetic(operator: string, a: Value, b: Value, divides: boolean): Value | undefined {
  const [x, y] = [asNumber(a), asNumber(b)];
  if (isMissing(a) || isMissing(b)) return operator === "**" ? undefined : none;
  const isNumber = (sample: Value): boolean => /^(?:int|float|bool)$/.test(classOf(sample) ?? "");
  if (!isNumber(a) || !isNumber(b) || classOf(a) === "bool" || classOf(b) === "bool") return undefined;
  if (![x, y].every((each) => Number.isFinite(Number(each ?? 0)))) return undefined;
  const some = scalar(operator !== "/" && classOf(a) === "int" && classOf(b) === "int" ? "int" : "float");
  if (["/", "//", "%"].includes(operator) && Number(y ?? 0) === 0) {
    return divides && operator === "/" && x !== undefined && y !== undefined
      ? constant(Number(x) / Number(y))
      : undefined;
  }
  if (operator === "**") {
    return (Number.isInteger(Number(y)) && Number(y) >= 0 && Number(y) < 5) || Number(x) > 0
      ? some
      : undefined;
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
  if (
    result === undefined ||
    !Number.isSafeInteger(Math.trunc(result)) ||
    ![p, q].every((each) => Math.abs(each) < 2 ** 53)
  ) {
    return some;
  }
  return constant(some.of === "int" ? BigInt(result) : result);
}

/** `divides`: whether a division by zero gives an infinity or NaN, as in pandas. `type` is that of a cast. */
export function computeSample(
  operator: string,
  [a = nan, ...rest]: readonly Value[],
  nulls: Nulls,
  divides: boolean,
  type?: DataType,
): Value | undefined {
  const [b = nan, c = nan] = rest;
  const isKnown = classOf(a) !== undefined;
  if (/^[=!<>]=?$/.test(operator)) return compared(operator, a, b, nulls);
  if (operator === "&" || operator === "|") return logical(operator, a, b, nulls);
  if (/^[-+*/%]+$/.test(operator)) return arithmetic(operator, a, b, divides);
  switch (operator) {
    case "~":
      return truth(a) === undefined ? undefined : constant(!truth(a));
    case "isna":
    case "isNull":
    case "notna":
    case "isNotNull":
      return isKnown ? constant(isMissing(a) === /^is(?:na|Null)$/.test(operator)) : undefined;
    case "cast":
    case "astype":
      return /^(?:int|float)$/.test(classOf(a) ?? "") &&
        typeof type === "string" &&
        /^(?:byte|short|integer|long|float|double)$/.test(type)
        ? a
        : undefined;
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
      return undefined;
  }
}

/** Whether an operation can give a NaN for numbers, or a null for values, that are neither. */
export function mayLoseValue(operator: string): boolean {
  return /^(?:[/%]+|\*\*|sqrt|log.*|pow|sin|cos|tan)$/.test(operator);
}

export const mirrored: Record<string, string | undefined> = {
  "<": ">",
  ">": "<",
  "<=": ">=",
  ">=": "<=",
  "==": "==",
  "!=": "!=",
};
