/** Writes hints as text, both for the `hint` format and for the advice in diagnostics. */
import { stringRepr } from "./python-text.js";
import { supports, type Target } from "./target.js";
import type { AtomicType, DataType } from "./types.js";

const hints: Partial<Record<AtomicType, string>> = {
  boolean: "bool",
  byte: "np.int8",
  short: "np.int16",
  integer: "np.int32",
  long: "int",
  float: "np.float32",
  double: "float",
  string: "str",
  binary: "bytes",
  date: "datetime.date",
  timestamp: "datetime.datetime",
  "decimal(38,18)": "decimal.Decimal",
  "interval day to second": "datetime.timedelta",
};

/** Returns the Python type that the target resolves to exactly this Spark type, if there is one. */
export function typeHint(type: DataType, target: Target): string | undefined {
  if (typeof type === "string") {
    return !supports(target, "intervals") && type.startsWith("interval") ? undefined : hints[type];
  }
  const element = type.type === "array" ? typeHint(type.elementType, target) : undefined;
  return element && `list[${element}]`;
}

export function hintClass(name: "DataFrame" | "Series", target: Target): string {
  return `${supports(target, "koalasPackage") ? "ks" : "ps"}.${name}`;
}

/** A name of null leaves an index level unnamed. */
export type HintedColumn = readonly [name: string | null, type: string];

export function frameHintText(
  index: readonly HintedColumn[],
  columns: readonly HintedColumn[],
  target: Target,
): string {
  const label = (name: string | null): string => (name === null ? "None" : stringRepr(name, '"'));
  const pairs = (all: readonly HintedColumn[]): string =>
    `[${all.map(([name, type]) => `(${label(name)}, ${type})`).join(", ")}]`;
  const subscript =
    index.length > 0
      ? `${pairs(index)}, ${pairs(columns)}`
      : columns.map(([name, type]) => `${label(name)}: ${type}`).join(", ");
  return `${hintClass("DataFrame", target)}[${subscript}]`;
}
