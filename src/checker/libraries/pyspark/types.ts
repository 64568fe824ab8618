/** The classes of `pyspark.sql.types`, as objects that a program builds, reads and changes. */
import { parseDdl, type Read } from "../../../parser/index.js";
import { atomicNames, lackedBy, plainTypes } from "../../../schema/atomic-types.js";
import { floatRepr } from "../../../schema/python-text.js";
import { Source, textOf } from "../../../schema/source.js";
import {
  arrayOf,
  type AtomicType,
  type DataType,
  decimalOf,
  deepestType,
  digitsOf,
  ExactNumber,
  mapOf,
  sameType,
  type StructField,
  structOf,
} from "../../../schema/types.js";
import { dictOf, newList } from "../../domain/collections.js";
import type { Site } from "../../domain/context.js";
import type { FrameContent } from "../../domain/frames.js";
import { attempt, entries, giveUp, items, known, refuse, text, whole } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import { classOf } from "../../domain/samples.js";
import {
  asString,
  constant,
  integer,
  isNone,
  isUnknown,
  type LibraryObject,
  none,
  type Value,
} from "../../domain/values.js";
import { timestampType } from "../../dtypes/settings.js";

export function isTypeObject(value: Value): value is LibraryObject & { of: `${string}Type` } {
  return value.kind === "object" && value.of.endsWith("Type");
}

/** The object for a type. An atomic one keeps its JSON name, under a name that no attribute has. */
export function typeObject(site: Site, type: DataType): LibraryObject {
  if (typeof type === "string") {
    const [precision, scale = 0] = digitsOf(type) ?? [];
    const of = known(atomicNames(type)).python.replace(/\(.*/, "");
    if (precision !== undefined) {
      return newObject(site, of, { precision: integer(precision), scale: integer(scale) });
    }
    return newObject(site, of, Object.hasOwn(plainTypes, type) ? {} : { " json": constant(type) });
  }
  const inner = (each: DataType): Value => typeObject(site, each);
  if (type.type === "array") {
    return newObject(site, "ArrayType", {
      elementType: inner(type.elementType),
      containsNull: constant(type.containsNull),
    });
  }
  if (type.type === "map") {
    const { keyType, valueType, valueContainsNull } = type;
    return newObject(site, "MapType", {
      keyType: inner(keyType),
      valueType: inner(valueType),
      valueContainsNull: constant(valueContainsNull),
    });
  }
  const fields = (type.type === "struct" ? type.fields : giveUp()).map(
    ({ name, type: each, nullable, metadata }) =>
      newObject(site, "StructField", {
        name: constant(name),
        dataType: inner(each),
        nullable: constant(nullable),
        metadata: valueOfJson(site, metadata),
      }),
  );
  return newObject(site, "StructType", { fields: newList(site.env.run.heap, fields) });
}

function valueOfJson(site: Site, json: unknown): Value {
  if (json instanceof ExactNumber) {
    return constant(/^-?\d+$/.test(json.text) ? BigInt(json.text) : Number(json.text));
  }
  if (Array.isArray(json)) {
    return newList(
      site.env.run.heap,
      json.map((each) => valueOfJson(site, each)),
    );
  }
  if (typeof json !== "object" || json === null) {
    return Number.isInteger(json) ? integer(json as number) : constant(json as string);
  }
  return dictOf(
    site.env,
    Object.entries(json).map(([key, each]) => [constant(key), valueOfJson(site, each)]),
    site.at,
  );
}

export function jsonOf(site: Site, value: Value, depth = 0): unknown {
  site.env.run.step();
  if (depth > deepestType) giveUp();
  if (value.kind === "dict") {
    return Object.fromEntries(
      entries(site, value).map(([key, each]) => [text(key), jsonOf(site, each, depth + 1)]),
    );
  }
  if (value.kind === "list" || value.kind === "tuple") {
    // Spark's metadata has only lists of one type.
    const all = items(site, value);
    return new Set(all.map(classOf)).size > 1 ? giveUp() : all.map((each) => jsonOf(site, each, depth + 1));
  }
  const literal = value.kind === "constant" ? value.value : giveUp(value);
  if (typeof literal !== "bigint" && typeof literal !== "number") return literal;
  const written =
    typeof literal === "bigint" ? String(literal) : Number.isFinite(literal) ? floatRepr(literal) : giveUp();
  return String(Number(written)) === written ? Number(written) : new ExactNumber(written);
}

/** The type that an object stands for now. */
export function dataTypeOf(site: Site, value: Value | undefined, depth = 0): DataType {
  site.env.run.step();
  if (value?.kind === "ref" && /^pyspark\.sql\.types\.\w+Type$/.test(value.name)) {
    refuse(
      { ...site, at: value.at ?? site.at },
      "this is the class of a type, not a type",
      "python-error",
      "call it: add `()`",
    );
  }
  if (!value || !isTypeObject(value) || depth > deepestType) return giveUp(value);
  const part = (name: string): Value => known(attributeIn(site, value, name));
  const inner = (name: string): DataType => dataTypeOf(site, part(name), depth + 1);
  switch (value.of) {
    case "ArrayType":
      return arrayOf(inner("elementType"), isTrue(part("containsNull")));
    case "MapType":
      return mapOf(inner("keyType"), inner("valueType"), isTrue(part("valueContainsNull")));
    case "StructType":
      return structOf(items(site, part("fields")).map((field) => fieldIn(site, field, depth)));
    case "DecimalType":
      return checked(site, decimalOf(whole(part("precision")), whole(part("scale"))));
    default: {
      const [plain] = Object.entries(plainTypes).find(([, [, name]]) => name === value.of) ?? [];
      return (asString(attributeIn(site, value, " json")) ?? plain ?? giveUp()) as AtomicType;
    }
  }
}

export function handedOut(site: Site, object: Value): FrameContent["schema"] {
  const now = (): DataType | undefined => {
    const type = attempt(() => dataTypeOf(site, object));
    return isUnknown(type) ? undefined : type;
  };
  const first = known(now());
  return { object, hasChanged: () => !sameType(now() ?? first, first) };
}

/** Spark's JSON reader takes nothing but a real boolean. */
function isTrue(value: Value): boolean {
  return value.kind === "constant" && typeof value.value === "boolean" ? value.value : giveUp(value);
}

function fieldIn(site: Site, field: Value, depth: number): StructField {
  if (field.kind !== "object" || field.of !== "StructField") return giveUp(field);
  const [name, type, nullable = none, metadata = none] = ["name", "dataType", "nullable", "metadata"].map(
    (each) => attributeIn(site, field, each),
  );
  const notes = isNone(metadata)
    ? {}
    : metadata.kind === "dict"
      ? (jsonOf(site, metadata) as StructField["metadata"])
      : giveUp(metadata);
  return {
    name: text(name),
    type: dataTypeOf(site, type, depth + 1),
    nullable: isTrue(nullable),
    metadata: notes,
  };
}

export function checked(site: Site, type: string | undefined): AtomicType {
  if (type === undefined || !atomicNames(type)) {
    return refuse(site, "Spark has no type with these parameters", "unsupported-type");
  }
  const { target } = site.env.run;
  return lackedBy(target, type as AtomicType)
    ? refuse(site, `${target} does not have this type`, "unsupported-type")
    : (type as AtomicType);
}

/** A fault is placed inside the string literal, where the text is written out there. */
export function parsed(site: Site, value: Value, read: Read): DataType {
  if ("type" in read) return read.type;
  const { message, code, help, at } = read.problem;
  const literal = value.at ?? site.at;
  const shift = /^\w?["']/.test(textOf(literal)) ? textOf(literal).indexOf(at.source.text) : -1;
  const inside = { ...literal, start: literal.start + shift + at.start, end: literal.start + shift + at.end };
  return refuse({ ...site, at: shift < 0 ? literal : inside }, message, code, help);
}

export function typeInDdl(site: Site, ddl: Value): DataType {
  const options = { target: site.env.run.target, timestamp: () => timestampType(site) };
  site.env.run.step(text(ddl).length >> 4);
  return parsed(site, ddl, parseDdl(new Source("<ddl>", text(ddl)), options));
}

/** A schema argument: DDL, or a type. */
export function schemaIn(site: Site, value: Value | undefined): DataType {
  return value?.kind === "constant" ? typeInDdl(site, value) : dataTypeOf(site, value);
}

export function fieldsIn(site: Site, struct: LibraryObject): readonly Value[] {
  return struct.of === "StructType" ? items(site, attributeIn(site, struct, "fields")) : giveUp();
}

export function fieldNames(site: Site, struct: LibraryObject): Value[] {
  return fieldsIn(site, struct).map((field) =>
    field.kind === "object" ? known(attributeIn(site, field, "name")) : giveUp(field),
  );
}

export function fieldAt(site: Site, struct: LibraryObject, key: Value): Value {
  const fields = fieldsIn(site, struct);
  const name = asString(key);
  return known(
    name === undefined ? fields.at(whole(key)) : fields[fieldNames(site, struct).map(text).indexOf(name)],
  );
}

export function sameTypeObject(site: Site, a: Value, b: Value): boolean | undefined {
  const result = attempt(() => JSON.stringify(dataTypeOf(site, a)) === JSON.stringify(dataTypeOf(site, b)));
  return typeof result === "boolean" ? result : undefined;
}
