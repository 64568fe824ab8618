/** Finds a column, or a part of one, by its name, as Spark does. */
import { arrayOf, isStruct, type StructField, type StructType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, text } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import { unknown } from "../domain/unknown.js";
import { asInteger, asString, constant, isNone, isUnknown, type Value } from "../domain/values.js";
import { fits } from "../dtypes/pandas.js";
import { sameName } from "../dtypes/settings.js";
import { computed } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { missingColumn } from "./labels.js";
import { literalText, printed } from "./printing.js";

/** The parts of a name such as `address.zip`. */
type Path = readonly string[];

function only<T>(site: Site, all: readonly T[], nameOf: (each: T) => string, name: string): T | undefined {
  const [found, second] = all.filter((each) => sameName(site, nameOf(each), name));
  return second ? refuse(site, `more than one column is named ${JSON.stringify(name)}`) : found;
}

const byLowerCase = new WeakMap<Table["columns"], Map<string, TableColumn[]>>();

/** Returns the columns that have this name, ignoring case. */
export function columnsLike({ columns }: Table, name: string): TableColumn[] {
  let groups = byLowerCase.get(columns);
  if (!groups) {
    groups = new Map();
    for (const column of columns) {
      const key = text(column.label).toLowerCase();
      if (!groups.get(key)?.push(column)) groups.set(key, [column]);
    }
    byLowerCase.set(columns, groups);
  }
  return groups.get(name.toLowerCase()) ?? [];
}

/** Keeps the columns that come from the frame with this alias. */
export function qualifiedBy(site: Site, columns: readonly TableColumn[], alias: string): TableColumn[] {
  const isOther = (option: Value): boolean => isNone(option) || !sameName(site, text(option), alias);
  return columns.filter(({ qualifier }) => {
    if (!isUnknown(qualifier)) return qualifier !== undefined && sameName(site, qualifier, alias);
    return qualifier.options?.every(isOther) ? false : giveUp(unknown(qualifier.cause));
  });
}

const nameOf = ({ label }: TableColumn): string => text(label);

/** Finds the one attribute with this name. An attribute that was selected twice is still one. */
function attributeNamed(site: Site, columns: readonly TableColumn[], name: string): TableColumn | undefined {
  const namesakes = columns.filter((each) => sameName(site, nameOf(each), name));
  const attributes = new Map(namesakes.map((each) => [each.id, each]));
  if (attributes.has(undefined) && namesakes.length > 1) giveUp();
  return only(site, [...attributes.values()], nameOf, name);
}

/** Finds the column that a path starts at. Spark tries the first part as the alias of a frame before it tries a column. */
export function rootOf(site: Site, table: Table, path: Path): [root: TableColumn, unqualified: Path] {
  const [first = "", second] = path;
  if (second !== undefined) {
    const qualified = attributeNamed(site, qualifiedBy(site, columnsLike(table, second), first), second);
    if (qualified) return [qualified, path.slice(1)];
  }
  const found = attributeNamed(site, columnsLike(table, first), first);
  if (found) return [found, path];
  if (table.outer) return rootOf(site, table.outer, path);
  // A first part that is no column may be the name of a table, and some names are functions without brackets.
  if (second !== undefined || /^(?:current_|user$|session_user$|_metadata$|\*$)/i.test(first)) giveUp();
  return missingColumn(site, JSON.stringify(first), table.columns.map(nameOf));
}

export function byPath(site: Site, table: Table, path: Path): ResolvedColumn {
  return alongPath(site, table, ...rootOf(site, table, path));
}

/** The path starts with the column's own name. The result is labelled with the last part, as that is written. */
export function alongPath(site: Site, table: Table, root: TableColumn, path: Path): ResolvedColumn {
  const [first = "", ...rest] = path;
  return rest.reduce<ResolvedColumn>(
    (outer, name) => ({ ...member(site, table, outer, constant(name)), label: constant(name) }),
    { ...root, label: constant(first), text: first },
  );
}

function fieldNamed(site: Site, { fields }: StructType, name: string): StructField {
  return (
    only(site, fields, (each) => each.name, name) ??
    refuse(site, `the struct has no field ${JSON.stringify(name)}`)
  );
}

/** Resolves a struct's field, that field of each struct in an array, an array's item or a map's value. */
export function member(site: Site, table: Table, outer: ResolvedColumn, key: Value): ResolvedColumn {
  const { type, nullable } = known(outer.field);
  const name = asString(key);
  const result = (field: Field, part: ResolvedColumn["part"], text: string | undefined): ResolvedColumn => ({
    ...computed(sparkColumn(site, { ...field, name: name ?? "" }, table.rows), text),
    part,
  });
  if (typeof type === "string" || type.type === "udt") giveUp();
  if (type.type === "struct") {
    const field = fieldNamed(site, type, known(name));
    return result(
      { ...field, nullable: field.nullable || nullable },
      "field",
      printed`${outer.text}.${name}`,
    );
  }
  if (type.type === "array" && name !== undefined && isStruct(type.elementType)) {
    const field = fieldNamed(site, type.elementType, name);
    const items = arrayOf(field.type, type.containsNull || field.nullable);
    // Spark prints what stands before the dot in another way, which is the same only for a plain path.
    const isPlain = outer.id ?? (outer.part === "field" && /^[\w.]+$/.test(outer.text ?? ""));
    return result(
      { type: items, nullable },
      "item",
      isPlain ? printed`${outer.text}.${field.name}` : undefined,
    );
  }
  const isPosition = fits(asInteger(key) ?? 1n << 32n, "int32");
  const keyType = type.type === "array" ? "integer" : type.keyType;
  if (
    keyType === "string" ? name === undefined : !isPosition || (keyType !== "integer" && keyType !== "long")
  )
    giveUp();
  // The item of a written-out `array(...)` is as nullable as its expression.
  if (type.type === "array" && !outer.id && nullable !== true) giveUp();
  const item = { type: type.type === "array" ? type.elementType : type.valueType, nullable: true };
  return result(item, "item", printed`${outer.text}[${literalText(key)}]`);
}

/** Expands `*`, or with a path the columns of an aliased frame or the fields of a struct. */
export function starColumns(site: Site, table: Table, path: Path): ResolvedColumn[] {
  const [alias, more] = path;
  const qualified = alias !== undefined && more === undefined ? qualifiedBy(site, table.columns, alias) : [];
  const columns = alias === undefined ? table.columns : qualified;
  if (alias === undefined || columns.length > 0) {
    return columns.map((column) => ({ ...column, text: asString(column.label) }));
  }
  const outer = byPath(site, table, path);
  const { type, nullable } = known(outer.field);
  // Spark prints each field with the alias that the star gives it, in a way that differs between releases.
  return (isStruct(type) ? type.fields : giveUp()).map((field) =>
    sparkColumn(site, { ...field, nullable: field.nullable || nullable }, table.rows),
  );
}
