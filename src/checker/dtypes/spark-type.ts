/** The Spark type of a Python type, dtype or dtype string. */
import { dtypeOf } from "../../schema/dtypes.js";
import { type Ability, supports, type Target } from "../../schema/target.js";
import { arrayOf, type DataType } from "../../schema/types.js";
import { asString, type Generic, type NumpyDtype, type Value } from "../domain/values.js";
import { extensionName, extensionTypes, toPandasDtype } from "./extension.js";
import { printedDtype } from "./numpy.js";

const interval = "interval day to second";

/** Classes, each with its Spark type, and with the ability that it needs where not all targets know it. */
export const classTypes = new Map<string, [DataType, Ability?]>([
  ["builtins.bool", ["boolean"]],
  ["builtins.int", ["long"]],
  ["builtins.float", ["double"]],
  ["builtins.str", ["string"]],
  ["builtins.bytes", ["binary"]],
  ["datetime.date", ["date"]],
  ["datetime.datetime", ["timestamp"]],
  ["datetime.timedelta", [interval, "intervals"]],
  ["decimal.Decimal", ["decimal(38,18)"]],
  ["numpy.bool_", ["boolean", "widerHintTypes"]],
  ["numpy.int8", ["byte"]],
  ["numpy.int16", ["short"]],
  ["numpy.int32", ["integer"]],
  ["numpy.int64", ["long"]],
  ["numpy.float32", ["float"]],
  ["numpy.float64", ["double"]],
  ["numpy.str_", ["string"]],
  ["numpy.bytes_", ["binary"]],
  ["numpy.character", ["binary"]],
  ["numpy.datetime64", ["timestamp"]],
  ["numpy.timedelta64", [interval, "intervals"]],
  ["numpy.ndarray", [arrayOf("string")]],
  ["pandas.Timestamp", ["timestamp", "widerHintTypes"]],
]);

/** The strings that the target knows by itself, which are all that it takes inside a `list[...]`. */
export const stringTypes = new Map<string, [DataType, Ability?]>([
  ...Object.entries({
    boolean: "bool ? boolean",
    byte: "int8 byte b Int8",
    short: "int16 short Int16",
    integer: "int32 i Int32",
    long: "int int64 long Int64",
    float: "float32 f Float32",
    double: "float float64 double Float64",
    string: "str U string",
    timestamp: "M",
  }).flatMap(([type, texts]) =>
    texts.split(" ").map((text): [string, [DataType]] => [text, [type as DataType]]),
  ),
  ["category", ["long", "widerHintTypes"]],
  ["datetime64[ns]", ["timestamp", "nanosecondTimestampText"]],
  ["timedelta64[ns]", [interval, "nanosecondIntervalText"]],
]);

function lookUp(table: typeof classTypes, key: string, target: Target): DataType | undefined {
  const [type, needs] = table.get(key) ?? [];
  return needs && !supports(target, needs) ? undefined : type;
}

/** The Spark type, or the innermost part of the value that has none. */
export type Mapped = { type: DataType } | { refused: Value };

/** A column's type goes through pandas first, which knows many more spellings than the target does. */
export function sparkType(value: Value, target: Target): Mapped {
  const dtype = toPandasDtype(value, target);
  const mapped = dtype && bareSparkType(dtype, target);
  return mapped && "type" in mapped ? mapped : bareSparkType(value, target);
}

/** Returns what the target's own `as_spark_type` gives. */
export function bareSparkType(value: Value, target: Target): Mapped {
  const inner = value.kind === "generic" ? arrayElement(value, target) : undefined;
  if (inner) {
    const mapped = bareSparkType(inner, target);
    return "type" in mapped ? { type: arrayOf(mapped.type) } : mapped;
  }
  const type = plainType(value, target);
  return type ? { type } : { refused: value };
}

function plainType(value: Value, target: Target): DataType | undefined {
  if (value.kind === "ref") return lookUp(classTypes, value.name, target);
  if (value.kind === "dtype") return dtypeType(value, target);
  if (value.kind === "extension") return extensionTypes.get(value.name)?.spark;
  return lookUp(stringTypes, asString(value) ?? "", target);
}

function dtypeType({ scalar, detail }: NumpyDtype, target: Target): DataType | undefined {
  const isTime = scalar === "datetime64" || scalar === "timedelta64";
  if (detail && !(isTime && (detail === "ns" || supports(target, "anyHintUnit")))) return undefined;
  // Dtypes are compared by equality, under which these two match a class that the table has.
  if (scalar === "bool_") return "boolean";
  return lookUp(classTypes, `numpy.${scalar === "longlong" ? "int64" : scalar}`, target);
}

function arrayElement({ origin, args }: Generic, target: Target): Value | undefined {
  if (origin === "typing.List" || origin === "builtins.list") return args[0];
  if (!supports(target, "widerHintTypes")) return undefined;
  if (origin === "numpy.typing.NDArray") return args[0];
  const [, dtype] = args;
  return origin === "numpy.ndarray" && dtype?.kind === "generic" ? dtype.args[0] : undefined;
}

/** A type that pandas has a dtype for keeps it, even one of no length or unit. */
export function hintDtype(value: Value, type: DataType, target: Target): string {
  const dtype = toPandasDtype(value, target);
  if (!dtype || "refused" in bareSparkType(dtype, target)) return dtypeOf(type);
  return (dtype.kind === "extension" ? extensionName(dtype) : printedDtype(dtype)) ?? dtypeOf(type);
}
