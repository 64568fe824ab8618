/** The columns that resolving an expression gives. */
import type { Site } from "../domain/context.js";
import { giveUp, isRefusal, partOrUnknown, unknownAt } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { constant, isUnknown, type Unknown } from "../domain/values.js";
import { sparkColumn, unknownColumn } from "./conversions.js";

/** `text` is how Spark prints the expression, which is also its name if it has no other. */
export function unnamed(site: Site, column: ResolvedColumn, text: string | undefined): ResolvedColumn {
  const label =
    text === undefined
      ? unknownAt(site, "hint2schema does not know what Spark names this column: give it an `alias`")
      : constant(text);
  return { ...column, label, text, id: undefined, qualifier: undefined, part: undefined };
}

/** Makes a column of which not even the name is known. If Spark certainly refuses it, the whole frame fails. */
export function unresolved(table: Table, reason: Unknown): ResolvedColumn {
  return isRefusal(reason)
    ? giveUp(reason)
    : { ...unknownColumn({ library: "spark" }, table, reason), label: reason };
}

/** Makes the column that the function `name` gives, or an unknown one if `field` gives up. */
export function withField(site: Site, table: Table, name: string, field: () => Field): ResolvedColumn {
  const found = partOrUnknown(site, `hint2schema does not know what \`${name}\` gives here`, field);
  return isUnknown(found)
    ? unresolved(table, found)
    : unnamed(site, sparkColumn(site, { ...found, name: "" }, table.rows), undefined);
}
