/** Finding a column, or a part of one, by its name, as Spark does. */
import { isStruct } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, text } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import { asInteger, asString, constant, type Value } from "../domain/values.js";
import { isOn } from "../dtypes/settings.js";
import { unnamed } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { missingColumn } from "./labels.js";

export function sameName(site: Site, a: string, b: string): boolean {
  return a === b || (a.toLowerCase() === b.toLowerCase() && !isOn(site, "caseSensitive"));
}

function only<T>(site: Site, all: readonly T[], nameOf: (each: T) => string, name: string): T | undefined {
  const [found, second] = all.filter((each) => sameName(site, nameOf(each), name));
  return second ? refuse(site, `more than one column is named ${JSON.stringify(name)}`) : found;
}

const byLowerCase = new WeakMap<Table["columns"], Map<string, TableColumn[]>>();

/** The columns of this name in any case. */
function columnsLike({ columns }: Table, name: string): TableColumn[] {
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

/** Those of the columns that are from the frame with this alias. */
export function qualifiedBy(site: Site, columns: readonly TableColumn[], alias: string): TableColumn[] {
  return columns.filter(
    ({ qualifier }) => qualifier !== undefined && sameName(site, known(qualifier), alias),
  );
}

const nameOf = ({ label }: TableColumn): string => text(label);

/** The one attribute of this name. An attribute that was selected twice is still one. */
function attributeNamed(site: Site, columns: readonly TableColumn[], name: string): TableColumn | undefined {
  const namesakes = columns.filter((each) => sameName(site, nameOf(each), name));
  const attributes = new Map(namesakes.map((each) => [each.id, each]));
  if (attributes.has(undefined) && namesakes.length > 1) giveUp();
  return only(site, [...attributes.values()], nameOf, name);
}

/** Spark tries the first part of a path as the alias of a frame before it tries it as a column. */
export function byPath(site: Site, table: Table, path: readonly string[]): ResolvedColumn {
  const [first = "", second] = path;
  const qualified =
    second === undefined
      ? undefined
      : attributeNamed(site, qualifiedBy(site, columnsLike(table, second), first), second);
  if (qualified) return alongPath(site, table, qualified, path.slice(1));
  const found = attributeNamed(site, columnsLike(table, first), first);
  if (found) return alongPath(site, table, found, path);
  // A first part that is no column may be the name of a table, and some names are functions without brackets.
  return second !== undefined || /^(?:current_|user$|session_user$|_metadata$|\*$)/i.test(first)
    ? giveUp()
    : missingColumn(site, JSON.stringify(first), table.columns.map(nameOf));
}

/** The path starts with the column's own name. The result is named as the path is written. */
export function alongPath(
  site: Site,
  table: Table,
  root: TableColumn,
  [first = "", ...rest]: readonly string[],
): ResolvedColumn {
  return rest.reduce<ResolvedColumn>(
    (outer, name) => ({ ...member(site, table, outer, constant(name)), label: constant(name), named: true }),
    { ...root, label: constant(first), text: first, named: true },
  );
}

/** A struct's field, an array's item or a map's value. */
export function member(site: Site, table: Table, outer: ResolvedColumn, key: Value): ResolvedColumn {
  const { type, nullable } = known(outer.field);
  const name = asString(key);
  const shown = (suffix: string): string | undefined => outer.text && outer.text + suffix;
  const column = (field: Field): TableColumn => sparkColumn(site, { ...field, name: name ?? "" }, table.rows);
  if (isStruct(type) && name !== undefined) {
    const field =
      only(site, type.fields, (each) => each.name, name) ??
      refuse(site, `the struct has no field ${JSON.stringify(name)}`);
    return unnamed(site, column({ ...field, nullable: field.nullable || nullable }), shown(`.${name}`));
  }
  const position = asInteger(key);
  if (typeof type === "string" || (type.type !== "array" && type.type !== "map") || !outer.id) {
    return giveUp();
  }
  const fits =
    type.type === "array" ? position !== undefined : name !== undefined && type.keyType === "string";
  // Under ANSI rules, an item out of range raises, and so need not be null.
  const isNullable = type.type === "map" || type.containsNull || nullable === true ? true : giveUp();
  return fits
    ? unnamed(
        site,
        column({ type: type.type === "array" ? type.elementType : type.valueType, nullable: isNullable }),
        shown(`[${name ?? position}]`),
      )
    : giveUp();
}
