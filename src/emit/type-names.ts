import { type AtomicType, type DecimalType, isDecimal } from "../schema/types.js";

/** For each type: its name in `simpleString` and, in upper case, in DDL; then its `repr` in PySpark. */
const names: Record<Exclude<AtomicType, DecimalType>, [sql: string, python: string]> = {
  binary: ["binary", "BinaryType()"],
  boolean: ["boolean", "BooleanType()"],
  byte: ["tinyint", "ByteType()"],
  short: ["smallint", "ShortType()"],
  integer: ["int", "IntegerType()"],
  long: ["bigint", "LongType()"],
  float: ["float", "FloatType()"],
  double: ["double", "DoubleType()"],
  string: ["string", "StringType()"],
  date: ["date", "DateType()"],
  timestamp: ["timestamp", "TimestampType()"],
  "interval day to second": ["interval day to second", "DayTimeIntervalType(0, 3)"],
};

export function namesOf(type: AtomicType): { sql: string; python: string } {
  // The type is written into code, so a caller's stray string must not pass for one.
  if (!Object.hasOwn(names, type) && !/^decimal\(\d+,\d+\)$/.test(type)) {
    throw new TypeError(`Not a type that hint2schema can write: ${JSON.stringify(type)}`);
  }
  const [sql, python] = isDecimal(type) ? [type, type.replace("decimal", "DecimalType")] : names[type];
  return { sql, python };
}
