/** The columns that resolving an expression gives. */
import { familyOf, typesIn } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, isRefusal, partOrUnknown, refuse } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import { isUnknown, none, type Unknown, type Value } from "../domain/values.js";
import { sparkColumn, typeOf, unknownColumn } from "./conversions.js";
import { aliasText } from "./printing.js";

/** Makes an expression that has a column's type and values, and is no longer that column. Spark prints it as `text`. */
export function computed({ dtype, field, samples }: TableColumn, text: string | undefined): ResolvedColumn {
  return { label: none, dtype, field, samples, text };
}

/** Makes a column of which not even the name is known. If Spark certainly refuses it, the whole frame fails. */
export function unresolved(table: Table, reason: Unknown): ResolvedColumn {
  return isRefusal(reason)
    ? giveUp(reason)
    : { ...unknownColumn({ library: "spark" }, table, reason), label: reason };
}

/** Makes the column that the function `name` gives, or an unknown one if `field` gives up. */
export function withField(
  site: Site,
  table: Table,
  name: string,
  field: () => Field,
  text?: string,
): ResolvedColumn {
  const found = partOrUnknown(site, `hint2schema does not know what \`${name}\` gives here`, field);
  return isUnknown(found)
    ? unresolved(table, found)
    : computed(sparkColumn(site, { ...found, name: "" }, table.rows), text);
}

/** An alias keeps the metadata of a column or a field under it. */
export function aliased(column: ResolvedColumn, label: Value): ResolvedColumn {
  return { ...computed(column, aliasText(column.text, label)), label, items: column.items };
}

/** Refuses a key that Spark cannot sort by. */
export function requireOrder(site: Site, key: TableColumn): void {
  const type = typesIn(typeOf(key) ?? "void").find((each) => /^(?:map|variant|geo\w+)$/.test(familyOf(each)));
  if (type) refuse(site, `Spark cannot sort by a ${familyOf(type)}`);
}

/** Gives up on rows that have a map in them, which Spark cannot compare. */
export function requireComparable(columns: readonly TableColumn[]): void {
  const families = columns.flatMap((each) => typesIn(typeOf(each) ?? "void").map(familyOf));
  if (families.some((family) => /^(?:map|variant)$/.test(family))) giveUp();
}

/** Returns the field of a column that a join or a grouping may leave without a value. */
export function orNull({ field }: TableColumn): TableColumn["field"] {
  return field && !isUnknown(field) ? { ...field, nullable: true } : field;
}
