/** Finds a column, or a part of one, by its name, as Spark does. */
import { isStruct } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, text } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import { unknown } from "../domain/unknown.js";
import { asInteger, asString, constant, isNone, isUnknown, type Value } from "../domain/values.js";
import { isOn } from "../dtypes/settings.js";
import { unnamed } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { missingColumn } from "./labels.js";

/** The parts of a name such as `address.zip`. */
type Path = readonly string[];

export function sameName(site: Site, a: string, b: string): boolean {
  return a === b || (a.toLowerCase() === b.toLowerCase() && !isOn(site, "caseSensitive"));
}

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
  // A first part that is no column may be the name of a table, and some names are functions without brackets.
  if (second !== undefined || /^(?:current_|user$|session_user$|_metadata$|\*$)/i.test(first)) giveUp();
  return missingColumn(site, JSON.stringify(first), table.columns.map(nameOf));
}

export function byPath(site: Site, table: Table, path: Path): ResolvedColumn {
  return alongPath(site, table, ...rootOf(site, table, path));
}

/** The path starts with the column's own name. The result is named as the path is written. */
export function alongPath(site: Site, table: Table, root: TableColumn, path: Path): ResolvedColumn {
  const [first = "", ...rest] = path;
  return rest.reduce<ResolvedColumn>(
    (outer, name) => ({ ...member(site, table, outer, constant(name)), label: constant(name), named: true }),
    { ...root, label: constant(first), text: first, named: true },
  );
}

/** Resolves a struct's field, an array's item or a map's value. */
export function member(site: Site, table: Table, outer: ResolvedColumn, key: Value): ResolvedColumn {
  const { type, nullable } = known(outer.field);
  const name = asString(key);
  const shown = (suffix: string): string | undefined => outer.text && outer.text + suffix;
  const column = (field: Field): TableColumn => sparkColumn(site, { ...field, name: name ?? "" }, table.rows);
  if (isStruct(type) && name !== undefined) {
    const field =
      only(site, type.fields, (each) => each.name, name) ??
      refuse(site, `the struct has no field ${JSON.stringify(name)}`);
    const value = column({ ...field, nullable: field.nullable || nullable });
    return { ...unnamed(site, value, shown(`.${name}`)), part: { name, of: "struct" } };
  }
  if (typeof type === "string" || (type.type !== "array" && type.type !== "map") || !outer.id) giveUp();
  const position = asInteger(key);
  const isArray = type.type === "array";
  if (isArray ? position === undefined : name === undefined || type.keyType !== "string") giveUp();
  // Under ANSI rules, an item out of range raises, and so need not be null.
  if (isArray && !type.containsNull && nullable !== true) giveUp();
  const item = column({ type: isArray ? type.elementType : type.valueType, nullable: true });
  const part = name === undefined ? undefined : ({ name, of: "map" } as const);
  return { ...unnamed(site, item, shown(`[${name ?? position}]`)), part };
}
