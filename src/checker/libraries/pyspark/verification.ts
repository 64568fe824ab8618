/** `createDataFrame` checks each value against a schema that it is given. What is unknown is taken to pass. */
import { dtypeOf } from "../../../schema/dtypes.js";
import { type DataType, familyOf, type StructType } from "../../../schema/types.js";
import type { Site } from "../../domain/context.js";
import { entries, items, orUndefined, refuse } from "../../domain/modelling.js";
import { classOf } from "../../domain/samples.js";
import { asInteger, asString, isListOrTuple, isNone, none, type Value } from "../../domain/values.js";
import { fits } from "../../dtypes/pandas.js";

/** The classes that each type takes. A string takes any. */
const accepted: Record<string, string | undefined> = {
  boolean: "bool",
  byte: "int",
  short: "int",
  integer: "int",
  long: "int",
  float: "float",
  double: "float",
  decimal: "Decimal",
  binary: "bytes bytearray",
  date: "date datetime",
  time: "time",
  timestamp: "datetime",
  timestamp_ntz: "datetime",
  interval: "timedelta",
  array: "list tuple",
  map: "dict",
  struct: "list tuple dict",
  void: "None",
};

/** Returns a row's value for each field, or undefined if the row is not known. */
export function valuesFor(site: Site, row: Value, { fields }: StructType): readonly Value[] | undefined {
  return orUndefined(() => {
    if (isListOrTuple(row)) return items(site, row);
    if (row.kind !== "dict") return undefined;
    const byName = new Map(entries(site, row).map(([key, value]) => [asString(key), value]));
    return fields.map(({ name }) => byName.get(name) ?? none);
  });
}

/** To PySpark, NaN is a float and not a missing value. */
export function pythonClass(value: Value): string | undefined {
  return value.kind === "constant" && typeof value.value === "number" ? "float" : classOf(value);
}

export function verify(site: Site, value: Value, type: DataType, nullable: boolean, path: string): void {
  site.env.run.step();
  const subject = path ? JSON.stringify(path) : "a row";
  const fail = (message: string): never =>
    refuse({ ...site, at: value.at ?? site.at }, message, "invalid-data");
  if (isNone(value)) return nullable ? undefined : fail(`${subject} is declared NOT NULL, and has a None`);
  const kind = pythonClass(value);
  const classes = accepted[familyOf(type)]?.split(" ");
  const isData = ["constant", "scalar", "bytes", "list", "tuple", "dict", "set"].includes(value.kind);
  if (!kind || !classes || !isData) return;
  if (!classes.includes(kind)) {
    fail(`${subject} is declared ${familyOf(type)}, which does not take a value of type ${kind}`);
  }
  if (kind === "int" && !fits(asInteger(value) ?? 0n, dtypeOf(type))) {
    fail(`this value is out of range for ${subject}, which is declared ${familyOf(type)}`);
  }
  if (typeof type === "string" || type.type === "udt") return;
  if (type.type === "array") {
    for (const item of orUndefined(() => items(site, value)) ?? []) {
      verify(site, item, type.elementType, type.containsNull, path);
    }
  } else if (type.type === "map") {
    for (const [key, item] of orUndefined(() => entries(site, value)) ?? []) {
      verify(site, key, type.keyType, false, path);
      verify(site, item, type.valueType, type.valueContainsNull, path);
    }
  } else {
    const values = valuesFor(site, value, type);
    if (values && values.length !== type.fields.length) {
      fail(`${subject} has ${values.length} values, and the schema has ${type.fields.length} fields`);
    }
    for (const [position, field] of type.fields.entries()) {
      const each = values?.[position];
      if (each) verify(site, each, field.type, field.nullable, path ? `${path}.${field.name}` : field.name);
    }
  }
}
