/** The rules for functions that make or combine arrays, maps and structs. */
import {
  arrayOf,
  type ArrayType,
  asNullable,
  type DataType,
  familyOf,
  fieldOf,
  isStruct,
  mapOf,
  sameType,
  type StructField,
  structOf,
  typesIn,
} from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, text, unlessRefused } from "../domain/modelling.js";
import type { Field, ResolvedColumn } from "../domain/table.js";
import { asString } from "../domain/values.js";
import { sameName } from "../dtypes/settings.js";
import { anyNullable, commonFields, widerType } from "./coercion.js";
import { withField } from "./columns.js";
import { typeOf } from "./conversions.js";
import { applyMeasured } from "./measured-calls.js";
import { itemField } from "./members.js";
import { callText, joined, printed, variableText } from "./printing.js";
import { arrayIn, fieldsIn, mapIn, ofFields, type Rule } from "./rules.js";

const familiesIn = (type: DataType): string[] => typesIn(type).map(familyOf);

/** Spark cannot compare a map or a variant, and so takes neither as a key or in a set. */
export function comparable(type: DataType): DataType {
  return familiesIn(type).some((each) => /^(?:map|variant|geo|udt)/.test(each)) || type === "interval"
    ? giveUp()
    : type;
}

/** Returns the type that the values share, and whether one can be null. */
function shared(site: Site, what: string, values: readonly Field[]): [DataType, boolean] {
  if (values.length === 0) return ["void", false];
  const fields = commonFields(site, what, values);
  return [known(fields[0]).type, known(anyNullable(fields))];
}

const array: Rule = (site, table, name, args) => {
  const rule = ofFields(undefined, (_, ...items) => ({
    type: arrayOf(...shared(site, "`array`", items)),
    nullable: false,
  }));
  return { ...rule(site, table, name, args), items: args };
};

const map = ofFields(undefined, (site, ...parts) => {
  if (parts.length % 2 === 1) giveUp();
  const [key] = shared(
    site,
    "`map`",
    parts.filter((_, at) => at % 2 === 0),
  );
  const values = shared(
    site,
    "`map`",
    parts.filter((_, at) => at % 2 === 1),
  );
  return { type: mapOf(comparable(key), ...values), nullable: false };
});

export function structField(name: string, { field }: ResolvedColumn): StructField {
  const { type, nullable, metadata = {} } = known(field);
  return { name, type, nullable: known(nullable), metadata };
}

const namedStruct: Rule = (site, table, name, args) => {
  const fields = (): StructField[] =>
    args.flatMap(({ literal }, at) => (at % 2 === 0 ? structField(text(literal), known(args[at + 1])) : []));
  return withField(
    site,
    table,
    name,
    () => ({ type: structOf(fields()), nullable: false }),
    callText(name, args),
  );
};

const numbers = /^(?:byte|short|integer|long|float|double)$/;

/** Returns the type in which an item meets a value. We follow only the casts that can give no null. */
function meeting(site: Site, item: DataType, value: DataType): DataType {
  if (sameType(item, value) && item !== "void") return item;
  const areNumbers = [item, value].every((each) => numbers.test(familyOf(each)));
  return areNumbers ? known(widerType(site, item, value, false)) : giveUp();
}

/** Makes the rule of a function of an array and a value. It is given the array's type after any cast. */
function withItem(result: (site: Site, type: ArrayType, array: Field, value: Field) => Field): Rule {
  return ofFields(2, (site, array, value) => {
    const { elementType, containsNull } = arrayIn(array);
    return result(site, arrayOf(meeting(site, elementType, value.type), containsNull), array, value);
  });
}

/** Makes the rule of a function that compares the items of two arrays. */
function ofTwoArrays(
  result: (item: DataType, leftNulls: boolean, rightNulls: boolean) => Partial<Field> & Pick<Field, "type">,
): Rule {
  return ofFields(2, (_, left, right) => {
    const [a, b] = [arrayIn(left), arrayIn(right)];
    if (!sameType(a.elementType, b.elementType)) giveUp();
    const { type, nullable } = result(comparable(a.elementType), a.containsNull, b.containsNull);
    return { type, nullable: nullable === true || anyNullable([left, right]) };
  });
}

const plainItem = (type: DataType): DataType => (typeof type === "string" ? type : giveUp());
const isInteger = ({ type }: Field): boolean => type === "integer" || type === "short" || type === "byte";

/** `concat` and `map_concat` cast their arguments to one type. */
const merged = ofFields(undefined, (site, ...parts) => {
  if (new Set(parts.map(({ type }) => familyOf(type))).size !== 1) giveUp();
  const [type, nullable] = unlessRefused(() => shared(site, "", parts));
  return { type, nullable };
});

function concatenating(family: string): Rule {
  return (site, table, name, args) =>
    (args.some((each) => familyOf(typeOf(each) ?? "void") === family) ? merged : applyMeasured)(
      site,
      table,
      name,
      args,
    );
}

const sequence = ofFields(undefined, (site, ...parts) => {
  const [start, stop, step, more] = parts.map(({ type }) => type);
  const isWhole = parts.every(({ type }) => /^(?:byte|short|integer|long)$/.test(familyOf(type)));
  const isTime =
    start === stop &&
    /^(?:date|timestamp)/.test(familyOf(start ?? "void")) &&
    familyOf(step ?? "interval") === "interval";
  if (!start || !stop || more || !(isWhole || isTime)) giveUp();
  return { type: arrayOf(isWhole ? shared(site, "", parts)[0] : start, false), nullable: anyNullable(parts) };
});

/** A field is named after a column, or else numbered. */
const arraysZip: Rule = (site, table, name, args) => {
  const field = (): Field => {
    const fields = args.map((arg, at) => {
      // What a subscript or a path is named depends on the release.
      const own =
        arg.part === "item" || (arg.part && !asString(arg.label)) ? giveUp() : asString(known(arg.label));
      return fieldOf(own ?? String(at), arrayIn(known(arg.field)).elementType);
    });
    return { type: arrayOf(structOf(fields), false), nullable: anyNullable(fieldsIn(args)) };
  };
  return withField(site, table, name, field, printed`${name}(${joined(args.map(({ text }) => text))})`);
};

const elementAt: Rule = (site, table, name, args) => {
  const [source = giveUp(), key = giveUp(), more] = args;
  if (more || (name === "get" && familyOf(typeOf(source) ?? "void") === "map")) giveUp();
  return withField(site, table, name, () => itemField(site, source, key, name), callText(name, args));
};

/** Changes the struct at the end of a path. `change` is given its fields, and the last name of the path. */
function changed(
  site: Site,
  { type, nullable }: Field,
  [name = "", ...rest]: readonly string[],
  change: (fields: StructField[], name: string) => StructField[],
): Field {
  const { fields } = isStruct(type) ? type : giveUp();
  if (rest.length === 0) return { type: structOf(change(fields, name)), nullable };
  const [inner = giveUp(), second] = fields.filter((each) => sameName(site, each.name, name));
  if (second) giveUp();
  const result = changed(site, { type: inner.type, nullable: inner.nullable || nullable }, rest, change);
  const replacement = fieldOf(name, result.type, known(result.nullable));
  return { type: structOf(fields.map((each) => (each === inner ? replacement : each))), nullable };
}

const plainPath = ({ literal }: ResolvedColumn): string[] =>
  /^[^.`]+(?:\.[^.`]+)*$/.test(text(literal)) ? text(literal).split(".") : giveUp();

const withFieldRule: Rule = (site, table, _, [struct = giveUp(), name = giveUp(), value = giveUp()]) => {
  const path = plainPath(name);
  const change = (fields: StructField[], last: string): StructField[] => {
    const added = { ...structField(last, value), metadata: {} };
    const replaced = fields.map((each) => (sameName(site, each.name, last) ? added : each));
    return replaced.includes(added) ? replaced : [...fields, added];
  };
  const shown =
    path.length === 1 ? printed`update_fields(${struct.text}, WithField(${value.text}))` : undefined;
  return withField(site, table, "withField", () => changed(site, known(struct.field), path, change), shown);
};

const dropFields: Rule = (site, table, _, [struct = giveUp(), ...names]) => {
  const change = (fields: StructField[], last: string): StructField[] => {
    const kept = fields.filter((each) => !sameName(site, each.name, last));
    return kept.length > 0 ? kept : giveUp();
  };
  const field = (): Field =>
    names.reduce((all, name) => changed(site, all, plainPath(name), change), known(struct.field));
  return withField(site, table, "dropFields", field);
};

/** Without a comparator, Spark prints its own, which puts nulls last. */
const arraySort: Rule = (site, table, name, args) => {
  const x = variableText;
  const tests = [
    `((${x} IS NULL) AND (${x} IS NULL)), 0`,
    `(${x} IS NULL), 1`,
    `(${x} IS NULL), -1`,
    `(${x} < ${x}), -1`,
    `(${x} > ${x}), 1`,
  ];
  const body = tests.reduceRight((otherwise, test) => `(IF(${test}, ${otherwise}))`, "0");
  const rule = ofFields(1, (_, source) => ({ type: comparable(arrayIn(source)), nullable: source.nullable }));
  return {
    ...rule(site, table, name, args),
    text: printed`${name}(${args[0]?.text}, lambdafunction(${body}, ${x}, ${x}))`,
  };
};

export const collectionRules: Record<string, Rule> = {
  array_sort: arraySort,
  array,
  map,
  named_struct: namedStruct,
  concat: concatenating("array"),
  map_concat: concatenating("map"),
  sequence,
  arrays_zip: arraysZip,
  element_at: elementAt,
  try_element_at: elementAt,
  get: elementAt,
  "with field": withFieldRule,
  "drop fields": dropFields,
  array_contains: withItem((_, type, array, value) => {
    comparable(type);
    return { type: "boolean", nullable: type.containsNull || anyNullable([array, value]) };
  }),
  array_position: withItem((_, type, array, value) => {
    comparable(type);
    return { type: "long", nullable: anyNullable([array, value]) };
  }),
  array_remove: withItem((_, type, array, value) => ({
    type: comparable(type),
    nullable: anyNullable([array, value]),
  })),
  array_append: withItem((site, { elementType, containsNull }, { nullable }, value) => {
    const hasNulls = containsNull || targetSupports(site, "newerArrayFunctions") || known(value.nullable);
    return { type: arrayOf(plainItem(elementType), hasNulls), nullable };
  }),
  array_prepend: withItem((_, { elementType }, { nullable }) => ({
    type: arrayOf(plainItem(elementType)),
    nullable,
  })),
  array_insert: ofFields(3, (site, array, position, value) => {
    const item = isInteger(position) ? meeting(site, arrayIn(array).elementType, value.type) : giveUp();
    return { type: asNullable(arrayOf(item)), nullable: anyNullable([array, position]) };
  }),
  array_repeat: ofFields(2, (_, item, count) => ({
    type: arrayOf(item.type, known(item.nullable)),
    nullable: count.type === "integer" ? count.nullable : giveUp(),
  })),
  array_compact: ofFields(1, (site, array) => {
    const { elementType, containsNull } = arrayIn(array);
    return {
      type: arrayOf(elementType, containsNull && !targetSupports(site, "newerArrayFunctions")),
      nullable: array.nullable,
    };
  }),
  array_union: ofTwoArrays((item, left, right) => ({ type: arrayOf(item, left || right) })),
  array_intersect: ofTwoArrays((item, left, right) => ({ type: arrayOf(item, left && right) })),
  array_except: ofTwoArrays((item, left) => ({ type: arrayOf(item, left) })),
  arrays_overlap: ofTwoArrays((_, left, right) => ({ type: "boolean", nullable: left || right })),
  flatten: ofFields(1, (_, outer) => {
    const { elementType, containsNull } = arrayIn(outer);
    return {
      type: arrayIn({ type: elementType, nullable: false }),
      nullable: containsNull || outer.nullable,
    };
  }),
  map_from_arrays: ofFields(2, (_, keys, values) => {
    const { elementType, containsNull } = arrayIn(values);
    return {
      type: mapOf(comparable(arrayIn(keys).elementType), elementType, containsNull),
      nullable: anyNullable([keys, values]),
    };
  }),
  map_entries: ofFields(1, (_, source) => {
    const { keyType, valueType, valueContainsNull } = mapIn(source);
    const entry = structOf([fieldOf("key", keyType, false), fieldOf("value", valueType, valueContainsNull)]);
    return { type: arrayOf(entry, false), nullable: source.nullable };
  }),
  map_from_entries: ofFields(1, (_, source) => {
    const { elementType, containsNull } = arrayIn(source);
    const [key = giveUp(), value = giveUp(), more] = isStruct(elementType) ? elementType.fields : [];
    return more
      ? giveUp()
      : {
          type: mapOf(comparable(key.type), value.type, value.nullable),
          nullable: containsNull || source.nullable,
        };
  }),
  map_contains_key: ofFields(2, (site, source, key) => {
    meeting(site, mapIn(source).keyType, key.type);
    return { type: "boolean", nullable: true };
  }),
};
