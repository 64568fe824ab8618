/** The values that data is written with, beyond Python's literals: dates, times and decimals. */
import type { CallSite } from "../../domain/context.js";
import type { Model } from "../../domain/protocol.js";
import { classOf, scalar } from "../../domain/samples.js";
import { asNumber, asString, constant, isNone, isRef, type Scalar, type Value } from "../../domain/values.js";
import { dateValue, decimalValue } from "../../dtypes/written-values.js";

/** Returns the name of a time zone, undefined if there is none, and null if we cannot tell whether there is one. */
function zoneOf(value: Value | undefined): string | undefined | null {
  if (!value || isNone(value)) return undefined;
  if (isRef(value, "datetime.timezone.utc") || isRef(value, "datetime.UTC") || asString(value) === "UTC") {
    return "UTC";
  }
  return value.kind === "unknown" && !value.fromLibrary ? null : "...";
}

/** Reads the named arguments as numbers. NaN stands for one that is not a known number. */
function numbers({ args, keywords }: CallSite, names: string): number[] {
  return names
    .split(" ")
    .map((name, position) => Number(asNumber(args[position] ?? keywords.get(name) ?? constant(0n))));
}

function moment(of: string, call: CallSite): Value | undefined {
  const parts = numbers(call, "year month day hour minute second microsecond");
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, microsecond = 0] = parts;
  const zone = zoneOf(call.args[7] ?? call.keywords.get("tzinfo") ?? call.keywords.get("tz"));
  const date = new Date(Date.UTC(2000, 0, 1, hour, minute, second));
  date.setUTCFullYear(year, month - 1, day);
  const value = date.getTime() + microsecond / 1000;
  const isWrong = year < 1 || hour > 23 || minute > 59 || second > 59 || date.getUTCMonth() !== month - 1;
  if (zone === null || (!Number.isNaN(value) && isWrong)) return undefined;
  return scalar(of, { zone, unit: "us", value: Number.isNaN(value) || zone ? undefined : value });
}

export function now(of: string, zoneAt = 0): Model {
  return ({ args, keywords }) => {
    const zone = zoneOf(args[zoneAt] ?? keywords.get("tz"));
    return zone === null ? undefined : scalar(of, { zone, unit: "us" });
  };
}

export function parsedMoment(of: string): Model {
  return (call) => {
    const [first, second] = call.args;
    const value = dateValue(asString(first) ?? "");
    const zone = zoneOf(call.keywords.get("tz"));
    if (of === "Timestamp" && asNumber(first) !== undefined && second) return moment(of, call);
    const unit = of !== "Timestamp" ? "us" : asString(first)?.includes(".") ? "ms" : "s";
    return value === undefined || zone === null ? undefined : scalar(of, { value, zone, unit });
  };
}

function decimalOf({ args: [value = constant(0n)] }: CallSite): Value | undefined {
  const number = asNumber(value);
  // A float converts exactly, with every binary digit that it has.
  if (typeof number === "number") {
    return Math.abs(number) < 1e21 ? decimalValue(number.toFixed(100).replace(/\.?0*$/, "")) : undefined;
  }
  const written = number === undefined ? asString(value) : String(number);
  if (written !== undefined) return decimalValue(written);
  return value.kind === "scalar" ? (value.of === "Decimal" ? value : scalar("Decimal")) : undefined;
}

const units = {
  days: 864e5,
  seconds: 1e3,
  microseconds: 1e-3,
  milliseconds: 1,
  minutes: 6e4,
  hours: 36e5,
  weeks: 6048e5,
};

function duration(call: CallSite): Scalar {
  const sizes = Object.values(units);
  const counts = numbers(call, Object.keys(units).join(" "));
  const value = counts.reduce((sum, count, at) => sum + count * (sizes[at] ?? 0), 0);
  return scalar("timedelta", { value: Number.isNaN(value) ? undefined : value });
}

export const anyValueOf =
  (of: string): Model =>
  () =>
    scalar(of);

export const scalarModels: Record<string, Model> = {
  "builtins.float": ({ args: [value] }) => {
    const lowerCase = (asString(value) ?? "").trim().toLowerCase();
    const written = lowerCase.replace(/inf(?:inity)?$/, "Infinity");
    if (/^[+-]?(?:nan|Infinity|\d+(?:\.\d*)?(?:e[+-]?\d+)?)$/.test(written)) return constant(Number(written));
    if (asNumber(value) !== undefined) return constant(Number(asNumber(value)));
    return value?.kind === "scalar" && /^(?:int|float)$/.test(value.of) ? scalar("float") : undefined;
  },
  "builtins.bytearray": ({ args: [value] }) => (value?.kind === "bytes" ? scalar("bytearray") : undefined),
  "decimal.Decimal": decimalOf,
  "datetime.date": (call) => moment("date", call),
  "datetime.date.today": anyValueOf("date"),
  "datetime.date.fromisoformat": parsedMoment("date"),
  "datetime.datetime": (call) => moment("datetime", call),
  "datetime.datetime.now": now("datetime"),
  "datetime.datetime.today": now("datetime"),
  "datetime.datetime.utcnow": now("datetime"),
  "datetime.datetime.fromtimestamp": now("datetime", 1),
  "datetime.datetime.fromisoformat": parsedMoment("datetime"),
  "datetime.datetime.strptime": ({ args }) =>
    /%z/.test(asString(args[1]) ?? "%z") ? undefined : scalar("datetime"),
  "datetime.time": anyValueOf("time"),
  "datetime.timedelta": duration,
  "random.random": anyValueOf("float"),
  "random.uniform": anyValueOf("float"),
  "random.gauss": anyValueOf("float"),
  "random.randint": anyValueOf("int"),
  "random.randrange": anyValueOf("int"),
};

/** The plain floats that `math` and NumPy both have. */
export const floatConstants: Record<string, number> = { nan: NaN, inf: Infinity, pi: Math.PI, e: Math.E };

export function scalarArithmetic(operator: string, left: Value, right: Value): Value | undefined {
  const [a = "", b = ""] = [classOf(left), classOf(right)];
  const isSum = operator === "+" || operator === "-";
  const movesTime = isSum && b === "timedelta" && /^(?:date|datetime|timedelta)$/.test(a);
  if (movesTime && left.kind === "scalar" && right.kind === "scalar") {
    const value = (left.value ?? NaN) + (right.value ?? NaN) * (operator === "+" ? 1 : -1);
    const isUnsure = Number.isNaN(value) || (a === "date" && value % units.days !== 0);
    return { ...left, value: isUnsure ? undefined : value };
  }
  const kinds = [a, b].sort().join();
  if (kinds === "int,timedelta" && operator === "*") return scalar("timedelta");
  if (!isSum && operator !== "*" && operator !== "/") return undefined;
  if (kinds === "Decimal,Decimal" || kinds === "Decimal,int") return scalar("Decimal");
  if (kinds === "int,int" && operator !== "/") return scalar("int");
  return /^(?:int|float),(?:int|float)$/.test(kinds) ? scalar("float") : undefined;
}
