/** Says which atomic types exist, what each is called, and which targets have it. */
import { type Ability, supports, type Target } from "./target.js";
import { type AtomicType, type DataType, digitsOf, type PlainType, typesIn } from "./types.js";

/** `sql` is the name in `simpleString` and, in upper case, in DDL. `python` is the `repr` in PySpark. */
export interface TypeNames {
  sql: string;
  python: string;
}

/** This table gives each type without parameters its SQL name and its class in PySpark. */
export const plainTypes: Record<PlainType, [sql: string, pythonClass: string]> = {
  binary: ["binary", "BinaryType"],
  boolean: ["boolean", "BooleanType"],
  byte: ["tinyint", "ByteType"],
  short: ["smallint", "ShortType"],
  integer: ["int", "IntegerType"],
  long: ["bigint", "LongType"],
  float: ["float", "FloatType"],
  double: ["double", "DoubleType"],
  string: ["string", "StringType"],
  date: ["date", "DateType"],
  timestamp: ["timestamp", "TimestampType"],
  timestamp_ntz: ["timestamp_ntz", "TimestampNTZType"],
  void: ["void", "NullType"],
  variant: ["variant", "VariantType"],
  interval: ["interval", "CalendarIntervalType"],
};

export const intervalUnits = {
  YearMonthIntervalType: ["year", "month"],
  DayTimeIntervalType: ["day", "hour", "minute", "second"],
};

/** These are the reference systems that PySpark can represent, by their SQL names. */
export const spatialTypes = new Map<string, AtomicType>([
  ["geometry(0)", "geometry(SRID:0)"],
  ["geometry(3857)", "geometry(EPSG:3857)"],
  ["geometry(4326)", "geometry(OGC:CRS84)"],
  ["geometry(any)", "geometry(SRID:ANY)"],
  ["geography(4326)", "geography(OGC:CRS84, SPHERICAL)"],
  ["geography(any)", "geography(SRID:ANY, SPHERICAL)"],
]);

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Returns undefined for text that is not the JSON name of a type. */
export function atomicNames(type: string): TypeNames | undefined {
  if (Object.hasOwn(plainTypes, type)) {
    const [sql, pythonClass] = plainTypes[type as PlainType];
    return { sql, python: `${pythonClass}()` };
  }
  const [precision = 0, scale = 1] = digitsOf(type as AtomicType) ?? [];
  const sized = /^(?:(?:var)?char\(\d{1,9}\)|time\(\d\))$/.test(type);
  if (sized || (scale <= precision && precision <= 38)) {
    return { sql: type, python: capitalised(type).replace("(", "Type(") };
  }
  const collation = /^string collate (\w+)$/.exec(type)?.[1];
  if (collation) return { sql: type, python: `StringType('${collation}')` };
  const [sql] = [...spatialTypes].find(([, json]) => json === type) ?? [];
  if (sql) return { sql, python: capitalised(sql).replace("(", "Type(").replace("any", "'ANY'") };
  return intervalNames(type);
}

function intervalNames(type: string): TypeNames | undefined {
  const [, from = "", to] = /^interval (\w+)(?: to (\w+))?$/.exec(type) ?? [];
  for (const [pythonClass, units] of Object.entries(intervalUnits)) {
    const [start, end] = [units.indexOf(from), units.indexOf(to ?? from)];
    if (start >= 0 && (!to || end > start)) return { sql: type, python: `${pythonClass}(${start}, ${end})` };
  }
  return undefined;
}

/** Each row names some types that not every target has, and the ability that they need. */
const newerTypes: [RegExp, Ability][] = [
  [/^(?:variant$|interval$|time\(|geo|string collate)/, "spark4Types"],
  [/^(?:(?:var)?char|interval (?:year|month))/, "charAndMonthTypes"],
  [/^timestamp_ntz/, "localTimestamps"],
];

/** Finds a part of the type that the target does not have. */
export function lackedBy(target: Target, type: DataType): AtomicType | undefined {
  const lacked = newerTypes.filter(([, ability]) => !supports(target, ability));
  if (lacked.length === 0) return undefined;
  return typesIn(type)
    .filter((each) => typeof each === "string")
    .find((each) => lacked.some(([pattern]) => pattern.test(each)));
}
