/** Calling the classes of `pyspark.sql.types`, and the methods of their objects. */
import { parseSchemaJson } from "../../../parser/index.js";
import { intervalUnits, plainTypes } from "../../../schema/atomic-types.js";
import { collatedString } from "../../../schema/collations.js";
import { Source } from "../../../schema/source.js";
import { dictOf, newList } from "../../domain/collections.js";
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { Escaped } from "../../domain/heap.js";
import { argumentsOf, flag, giveUp, known, text, whole } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import type { ObjectModel } from "../../domain/protocol.js";
import { constant, integer, type LibraryObject, type Value } from "../../domain/values.js";
import { parsed, typeInDdl } from "../../dtypes/ddl.js";
import { objectModel } from "../common/object-model.js";
import {
  checked,
  dataTypeOf,
  fieldAt,
  fieldNames,
  fieldsIn,
  isTypeObject,
  jsonOf,
  sameTypeObject,
  typeObject,
} from "./types.js";

function typeInJson(site: Site, value: Value): LibraryObject {
  const source = new Source("<json>", JSON.stringify(jsonOf(site, value)));
  return typeObject(site, parsed(site, value, parseSchemaJson(source, { target: site.env.run.target })));
}

/** The object itself, once it is seen to be a type. */
function aType(site: Site, value: Value | undefined): Value {
  if (value?.kind !== "unknown" && !(value && isTypeObject(value))) dataTypeOf(site, value);
  return value ?? giveUp();
}

function structField(
  site: Site,
  name: Value | undefined,
  type: Value | undefined,
  nullable: Value | undefined,
  metadata: Value | undefined,
): Value {
  return newObject(site, "StructField", {
    name: name ?? giveUp(),
    dataType: aType(site, type),
    nullable: nullable ?? constant(true),
    metadata: metadata ?? dictOf(site.env, [], site.at),
  });
}

/** Calling a class of `pyspark.sql.types`. */
export function constructType(name: string, call: CallSite): Value {
  const given = (signature: string): (Value | undefined)[] => {
    const values = argumentsOf(call, signature);
    return signature.split(" ").map((each) => values[each]);
  };
  const atomic = (type: string | undefined): Value => typeObject(call, checked(call, type));
  if (Object.hasOwn(intervalUnits, name)) {
    const units = intervalUnits[name as keyof typeof intervalUnits];
    const [from, to = from] = given("startField endField").map(
      (each) =>
        each &&
        units[each.kind === "ref" ? units.indexOf(each.name.replace(/.*\./, "").toLowerCase()) : whole(each)],
    );
    return atomic(
      call.args.length + call.keywords.size === 0
        ? `interval ${units[0]} to ${units.at(-1)}`
        : `interval ${from}${from === to ? "" : ` to ${to}`}`,
    );
  }
  switch (name) {
    case "StructType": {
      // An empty list is replaced, and any other is kept as it is.
      const [fields] = given("fields");
      const kept =
        fields?.kind === "unknown" || (fields?.kind === "list" && flag(call, fields))
          ? fields
          : fields && fields.kind !== "list"
            ? giveUp()
            : undefined;
      return newObject(call, name, { fields: kept ?? newList(call.env.run.heap, []) });
    }
    case "StructField": {
      const [label, type, nullable, metadata] = given("name dataType nullable metadata");
      return structField(call, label, type, nullable, metadata);
    }
    case "ArrayType": {
      const [element, containsNull = constant(true)] = given("elementType containsNull");
      return newObject(call, name, { elementType: aType(call, element), containsNull });
    }
    case "MapType": {
      const [key, value, valueContainsNull = constant(true)] = given("keyType valueType valueContainsNull");
      return newObject(call, name, {
        keyType: aType(call, key),
        valueType: aType(call, value),
        valueContainsNull,
      });
    }
    case "DecimalType": {
      const [precision = integer(10), scale = integer(0)] = given("precision scale");
      return newObject(call, name, { precision, scale });
    }
    case "CharType":
    case "VarcharType":
      return atomic(`${name.slice(0, -4).toLowerCase()}(${whole(given("length")[0])})`);
    case "TimeType":
      return atomic(`time(${whole(given("precision")[0], 6)})`);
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
      return call.args.length + call.keywords.size > 0 ? giveUp() : atomic(type);
    }
  }
}

function typeMethod(type: LibraryObject, name: string, call: CallSite): Value {
  if (name === "fieldNames") return newList(call.env.run.heap, fieldNames(call, type));
  if (name !== "add" || type.of !== "StructType") giveUp();
  const {
    field,
    data_type: given,
    nullable,
    metadata,
  } = argumentsOf(call, "field data_type nullable metadata");
  // A text here is the type's name in JSON, not DDL.
  const added =
    field?.kind === "object"
      ? field
      : structField(
          call,
          field,
          given?.kind === "constant" ? typeInJson(call, given) : given,
          nullable,
          metadata,
        );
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

/** `isinstance` for a type object. Undefined for a class that we do not know the subclasses of. */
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
