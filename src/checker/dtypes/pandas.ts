/** Dtypes as the text that pandas prints for them, and the dtype that it infers for a list of values. */
import { supports, type Target } from "../../schema/target.js";
import { attempt, giveUp, known } from "../domain/modelling.js";
import { classesOf, isMissing, scalar } from "../domain/samples.js";
import { asInteger, asString, constant, isNone, isRef, isUnknown, type Value } from "../domain/values.js";
import { extensionTypes, toPandasDtype } from "./extension.js";
import { printedDtype, toDtype } from "./numpy.js";

/** The dtypes with parameters, none of which has a Spark type: how each prints, and its class. */
const parameterised: [RegExp, string, string][] = [
  [/^Sparse/, "Sparse[...]", "SparseDtype"],
  [/^period/i, "period[...]", "PeriodDtype"],
  [/^interval/i, "interval[...]", "IntervalDtype"],
  [/^datetime64\[\w+, /, "datetime64[ns, ...]", "DatetimeTZDtype"],
];

/** Returns the text of the dtype that a `dtype=` argument names. `str` and `bytes` are as NumPy prints them. */
export function dtypeText(value: Value, target: Target): string {
  const dtype = toPandasDtype(value, target);
  if (dtype?.kind === "dtype") return known(printedDtype(dtype));
  const written = asString(value) ?? "";
  const [, name] = parameterised.find(([pattern, , of]) => pattern.test(written) || of === dtype?.name) ?? [];
  // Arrow-backed strings print as plain ones do, and behave otherwise.
  if (/pyarrow/.test(written)) giveUp();
  return name ?? extensionTypes.get(dtype?.name ?? "")?.text ?? giveUp(value);
}

export function dtypeClass(dtype: string): string | undefined {
  const [, , name] = parameterised.find(([pattern]) => pattern.test(dtype)) ?? [];
  return name ?? [...extensionTypes].find(([, { text }]) => text === dtype)?.[0];
}

export function dtypeValue(dtype: string, target: Target): Value {
  const name = dtypeClass(dtype);
  return name ? { kind: "extension", name } : known(toDtype(constant(dtype), target));
}

export const isInteger = (dtype: string): boolean => /^u?int\d/i.test(dtype);
export const isFloat = (dtype: string): boolean => /^float\d/i.test(dtype);
export const isTime = (dtype: string): boolean => /^(?:datetime|timedelta)64/.test(dtype);
export const holdsNulls = (dtype: string): boolean => !/^(?:u?int|bool$)/.test(dtype);
/** A masked dtype has `pd.NA` for its missing value. */
export const isMasked = (dtype: string): boolean => /^(?:U?Int\d|Float\d|boolean$|string$)/.test(dtype);

export function fits(value: bigint, dtype: string): boolean {
  if (dtype === "int64") return BigInt.asIntN(64, value) === value;
  const bits = Number(/\d+/.exec(dtype)?.[0] ?? 64);
  return (/^u/i.test(dtype) ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value)) === value;
}

/** Returns a stand-in for any value of a dtype. */
export function anyOf(dtype: string): Value | undefined {
  if (isInteger(dtype) || isFloat(dtype)) return scalar(isInteger(dtype) ? "int" : "float");
  if (isTime(dtype)) return scalar(dtype.startsWith("date") ? "datetime" : "timedelta");
  if (/^bool/.test(dtype)) return scalar("bool");
  return /^(?:string|<U)/.test(dtype) ? scalar("str") : undefined;
}

const timeClasses: Record<string, string | undefined> = {
  datetime: "datetime64[ns]",
  Timestamp: "datetime64[ns]",
  timedelta: "timedelta64[ns]",
  Timedelta: "timedelta64[ns]",
  Period: "period[...]",
  Interval: "interval[...]",
};

/** Returns the dtype of `pd.Series(samples)`, for at least one sample. */
export function inferDtype(samples: readonly Value[], target: Target): string {
  const classes = [...classesOf(samples)].map((name) => name ?? giveUp(samples.find(isUnknown)));
  const missing = samples.filter(isMissing);
  const has = (name: string): boolean => missing.some((sample) => isRef(sample, `pandas.${name}`));
  const times = new Set(classes.map((name) => timeClasses[name]));
  if (classes.length === 0) {
    if (has("NA")) return has("NaT") ? giveUp() : "object";
    const hasNaN = missing.some((sample) => sample.kind === "constant" && sample.value !== null);
    return has("NaT") ? (hasNaN ? giveUp() : "datetime64[ns]") : hasNaN ? "float64" : "object";
  }
  if (classes.some((name) => timeClasses[name])) {
    const [time] = times;
    if (time && times.size === 1 && !has("NA")) return timeDtype(time, samples);
    return classes.includes("str") && supports(target, "pandas2") ? "object" : giveUp();
  }
  if (classes.some((name) => name.startsWith("np."))) {
    const [only = ""] = classes;
    return classes.length === 1 && missing.length === 0 ? only.slice(3) : giveUp();
  }
  if (classes.join() === "bool") return missing.length > 0 ? "object" : "bool";
  if (classes.some((name) => name !== "int" && name !== "float") || has("NA")) return "object";
  if (has("NaT") || samples.some((sample) => !fits(asInteger(sample) ?? 0n, "int64"))) giveUp();
  return classes.join() === "int" && missing.length === 0 ? "int64" : "float64";
}

/** Nanoseconds reach from 1677 to 2262. Outside that, pandas keeps the objects. */
const furthest = 9.2e12;

function timeDtype(dtype: string, samples: readonly Value[]): string {
  const present = samples.filter((sample) => sample.kind === "scalar");
  if (present.some(({ value = 0 }) => Math.abs(value) > furthest)) giveUp();
  const [zone, other] = new Set(present.map((sample) => sample.zone ?? ""));
  return other !== undefined ? giveUp() : zone ? `datetime64[ns, ${zone}]` : dtype;
}

/** Returns the dtype of a column that is filled with one value. pandas 2 keeps a time's own unit there. */
export function scalarDtype(value: Value, target: Target): string {
  const dtype = inferDtype([value], target);
  if (!isTime(dtype) || !supports(target, "pandas2") || value.kind !== "scalar") return dtype;
  return dtype.replace("ns", value.unit ?? (/^[a-z]/.test(value.of) ? "us" : giveUp()));
}

/** A dtype equals whatever names it: `dtype == object`, `dtype == "int64"`. */
export function sameDtype(a: Value, b: Value, target: Target): boolean | undefined {
  if (isNone(a) || isNone(b)) return undefined;
  const [first, second] = [a, b].map((each) => attempt(() => dtypeText(each, target)));
  if (typeof first !== "string" || typeof second !== "string") return undefined;
  if (first !== second) return false;
  const hasParameters = first.includes("...") || (first === "category" && a.kind === b.kind);
  const isClass = (a.kind === "ref" || b.kind === "ref") && dtypeClass(first);
  return hasParameters || isClass ? undefined : true;
}
