/** The values that data is written with, beyond Python's literals: dates, times and decimals. */
import type { CallSite } from "../../domain/context.js";
import type { Model } from "../../domain/protocol.js";
import { classOf, scalar } from "../../domain/samples.js";
import { asNumber, asString, constant, isNone, isRef, type Scalar, type Value } from "../../domain/values.js";
import { dateValue } from "../../dtypes/dates.js";

/** Null for a zone that may or may not be None. */
function zoneOf(value: Value | undefined): string | undefined | null {
  if (!value || isNone(value)) return undefined;
  if (isRef(value, "datetime.timezone.utc") || isRef(value, "datetime.UTC") || asString(value) === "UTC") {
    return "UTC";
  }
  return value.kind === "unknown" && !value.fromLibrary ? null : "...";
}

/** The named arguments as numbers. NaN stands for one that is not a known number. */
function numbers({ args, keywords }: CallSite, names: string): number[] {
  return names
    .split(" ")
    .map((name, position) => Number(asNumber(args[position] ?? keywords.get(name) ?? constant(0n))));
}

function moment(of: string, call: CallSite): Value | undefined {
  const [year = 0, month = 0, day = 0, ...clock] = numbers(
    call,
    "year month day hour minute second microsecond",
  );
  const [hour = 0, minute = 0, second = 0, microsecond = 0] = clock;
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
    return value === undefined || zone === null
      ? undefined
      : scalar(of, {
          value,
          zone,
          unit: of !== "Timestamp" ? "us" : asString(first)?.includes(".") ? "ms" : "s",
        });
  };
}

/** `digits` are those before and after the point. */
function decimal(text: string): Scalar | undefined {
  const match = /^\s*[+-]?(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?\s*$/i.exec(text);
  const [, whole = "", fraction = "", exponent = 0] = match ?? [];
  if (whole + fraction === "") return undefined;
  const scale = fraction.length - Number(exponent);
  const length = String(BigInt(whole + fraction)).length;
  return scalar("Decimal", {
    value: Number(text),
    digits: [Math.max(0, length - scale), Math.max(0, scale)],
  });
}

function decimalOf({ args: [value = constant(0n)] }: CallSite): Value | undefined {
  const number = asNumber(value);
  // A float converts exactly, with every binary digit that it has.
  if (typeof number === "number") {
    return Math.abs(number) < 1e21 ? decimal(number.toFixed(100).replace(/\.?0*$/, "")) : undefined;
  }
  const written = number === undefined ? asString(value) : String(number);
  if (written !== undefined) return decimal(written);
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
  const value = numbers(call, Object.keys(units).join(" ")).reduce(
    (sum, each, at) => sum + each * (sizes[at] ?? 0),
    0,
  );
  return scalar("timedelta", { value: Number.isNaN(value) ? undefined : value });
}

export const anyValueOf =
  (of: string): Model =>
  () =>
    scalar(of);

export const scalarModels: Record<string, Model> = {
  "builtins.float": ({ args: [value] }) => {
    const written =
      asString(value)
        ?.trim()
        .toLowerCase()
        .replace(/inf(?:inity)?$/, "Infinity") ?? "";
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
  if (
    isSum &&
    left.kind === "scalar" &&
    right.kind === "scalar" &&
    b === "timedelta" &&
    /^(?:date|datetime|timedelta)$/.test(a)
  ) {
    const value = (left.value ?? NaN) + (right.value ?? NaN) * (operator === "+" ? 1 : -1);
    return {
      ...left,
      value: Number.isNaN(value) || (a === "date" && value % units.days !== 0) ? undefined : value,
    };
  }
  const kinds = [a, b].sort().join();
  if (kinds === "int,timedelta" && operator === "*") return scalar("timedelta");
  if (!isSum && operator !== "*" && operator !== "/") return undefined;
  if (kinds === "Decimal,Decimal" || kinds === "Decimal,int") return scalar("Decimal");
  if (kinds === "int,int" && operator !== "/") return scalar("int");
  return /^(?:int|float),(?:int|float)$/.test(kinds) ? scalar("float") : undefined;
}
