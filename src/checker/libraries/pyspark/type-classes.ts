/** Models calls of the classes of `pyspark.sql.types`, and of the methods of their objects. */
import { parseSchemaJson } from "../../../parser/index.js";
import { intervalUnits, plainTypes } from "../../../schema/atomic-types.js";
import { collatedString } from "../../../schema/collations.js";
import { Source } from "../../../schema/source.js";
import { dictOf, newList } from "../../domain/collections.js";
import { type CallSite, allArguments, type Site, targetSupports } from "../../domain/context.js";
import { Escaped } from "../../domain/heap.js";
import { argumentsOf, flag, giveUp, known, text, integerOf } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import type { ObjectModel } from "../../domain/protocol.js";
import { constant, integer, type LibraryObject, type Value } from "../../domain/values.js";
import { typeInDdl, typeOrRefusal } from "../../dtypes/ddl.js";
import { objectModel } from "../common/object-model.js";
import {
  dataTypeOf,
  fieldAt,
  fieldNames,
  fieldsIn,
  isTypeObject,
  jsonOf,
  requireAtomic,
  sameTypeObject,
  typeObject,
} from "./types.js";

function typeInJson(site: Site, value: Value): LibraryObject {
  const source = new Source("<json>", JSON.stringify(jsonOf(site, value)));
  return typeObject(
    site,
    typeOrRefusal(site, value, parseSchemaJson(source, { target: site.env.run.target })),
  );
}

/** Returns the value itself, once it is seen to be a type or unknown. */
function requireType(site: Site, value: Value | undefined): Value {
  if (value?.kind !== "unknown" && !(value && isTypeObject(value))) dataTypeOf(site, value);
  return value ?? giveUp();
}

function structField(site: Site, [name, type, nullable, metadata]: (Value | undefined)[]): Value {
  return newObject(site, "StructField", {
    name: name ?? giveUp(),
    dataType: requireType(site, type),
    nullable: nullable ?? constant(true),
    metadata: metadata ?? dictOf(site.env, [], site.at),
  });
}

export function constructType(name: string, call: CallSite): Value {
  const given = (signature: string): (Value | undefined)[] => {
    const values = argumentsOf(call, signature);
    return signature.split(" ").map((each) => values[each]);
  };
  const hasNoArguments = allArguments(call).length === 0;
  const atomic = (type: string | undefined): Value => typeObject(call, requireAtomic(call, type));
  if (Object.hasOwn(intervalUnits, name)) {
    const units = intervalUnits[name as keyof typeof intervalUnits];
    const [from, to = from] = given("startField endField").map(
      (each) =>
        each &&
        units[
          each.kind === "ref" ? units.indexOf(each.name.replace(/.*\./, "").toLowerCase()) : integerOf(each)
        ],
    );
    if (hasNoArguments) return atomic(`interval ${units[0]} to ${units.at(-1)}`);
    return atomic(`interval ${from}${from === to ? "" : ` to ${to}`}`);
  }
  switch (name) {
    case "StructType": {
      // An empty list is replaced, and any other is kept as it is.
      const [fields] = given("fields");
      if (fields && fields.kind !== "list" && fields.kind !== "unknown") giveUp();
      const isKept = fields && (fields.kind === "unknown" || flag(call, fields));
      return newObject(call, name, { fields: isKept ? fields : newList(call.env.run.heap, []) });
    }
    case "StructField":
      return structField(call, given("name dataType nullable metadata"));
    case "ArrayType": {
      const [element, containsNull = constant(true)] = given("elementType containsNull");
      return newObject(call, name, { elementType: requireType(call, element), containsNull });
    }
    case "MapType": {
      const [key, value, valueContainsNull = constant(true)] = given("keyType valueType valueContainsNull");
      const [keyType, valueType] = [requireType(call, key), requireType(call, value)];
      return newObject(call, name, { keyType, valueType, valueContainsNull });
    }
    case "DecimalType": {
      const [precision = integer(10), scale = integer(0)] = given("precision scale");
      return newObject(call, name, { precision, scale });
    }
    case "CharType":
    case "VarcharType":
      return atomic(`${name.slice(0, -4).toLowerCase()}(${integerOf(given("length")[0])})`);
    case "TimeType":
      return atomic(`time(${integerOf(given("precision")[0], 6)})`);
    case "StringType": {
      const collation = text(given("collation")[0] ?? constant("UTF8_BINARY"));
      return collatedString(collation)?.endsWith(collation) || collation === "UTF8_BINARY"
        ? atomic(collatedString(collation))
        : giveUp();
    }
    case "StructType.fromJson":
    case "_parse_datatype_json_value":
      return typeInJson(call, known(call.args[0]));
    case "StructType.fromDDL":
    case "DataType.fromDDL":
    case "_parse_datatype_string":
      return name.endsWith("DDL") && !targetSupports(call, "spark4Ddl")
        ? giveUp()
        : typeObject(call, typeInDdl(call, known(call.args[0])));
    default: {
      const [type] = Object.entries(plainTypes).find(([, [, each]]) => each === name) ?? giveUp();
      return hasNoArguments ? atomic(type) : giveUp();
    }
  }
}

function typeMethod(type: LibraryObject, name: string, call: CallSite): Value {
  if (name === "fieldNames") return newList(call.env.run.heap, fieldNames(call, type));
  if (name !== "add" || type.of !== "StructType") giveUp();
  const { field, data_type, nullable, metadata } = argumentsOf(call, "field data_type nullable metadata");
  // A text here is the type's name in JSON, not DDL.
  const fieldType = (): Value | undefined =>
    data_type?.kind === "constant" ? typeInJson(call, data_type) : data_type;
  const added =
    field?.kind === "object" ? field : structField(call, [field, fieldType(), nullable, metadata]);
  const fields = known(attributeIn(call, type, "fields"));
  const list = fields.kind === "list" ? call.env.run.heap.edit(fields.slot) : giveUp();
  if (list instanceof Escaped) giveUp();
  list.push(added);
  return type;
}

const baseClasses: Record<string, string | undefined> = {
  NumericType: "Byte Short Integer Long Float Double Decimal",
  IntegralType: "Byte Short Integer Long",
  FractionalType: "Float Double Decimal",
};

/** Answers `isinstance` for a type object. Returns undefined for a class whose subclasses we do not know. */
function isOfType({ of }: LibraryObject, classes: readonly Value[]): boolean | undefined {
  const verdicts = classes.map((each) => {
    const name = (each.kind === "ref" && /^pyspark\.sql\.types\.(\w+Type)$/.exec(each.name)?.[1]) || "";
    const members = baseClasses[name]?.split(" ").map((member) => `${member}Type`);
    const isConcrete =
      /^(?:Array|Map|Struct|Decimal|Char|Varchar)Type$/.test(name) ||
      Object.values(plainTypes).some(([, plain]) => plain === name);
    return name === "DataType" || (members?.includes(of) ?? (isConcrete ? of === name : undefined));
  });
  return verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
}

const typeModel: ObjectModel<LibraryObject> = {
  ...objectModel({
    attribute: (site, type, name) =>
      type.of === "StructType" && name === "names"
        ? newList(site.env.run.heap, fieldNames(site, type))
        : attributeIn(site, type, name),
    item: fieldAt,
    method: typeMethod,
    iterate: fieldsIn,
  }),
  equals: sameTypeObject,
  isInstance: isOfType,
};

const typeClasses = [
  ...Object.values(plainTypes).map(([, name]) => name),
  ...Object.keys(intervalUnits),
  ..."Struct Array Map Decimal Char Varchar Time Geometry Geography".split(" ").map((name) => `${name}Type`),
];

export const typeModels: Record<string, ObjectModel<LibraryObject>> = {
  ...Object.fromEntries(typeClasses.map((name) => [name, typeModel])),
  StructField: objectModel({ attribute: attributeIn }),
};
