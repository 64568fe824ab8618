/** The column that a cast gives. */
import { dtypeOf } from "../../schema/dtypes.js";
import { type DataType, digitsOf, familyOf, sameType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, partOrUnknown } from "../domain/modelling.js";
import type { ResolvedColumn, Table } from "../domain/table.js";
import { isUnknown, none } from "../domain/values.js";
import { castField, castSignature } from "./coercion.js";
import { computed } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { applyMeasured } from "./measured-calls.js";
import { castText } from "./printing.js";

export function resolveCast(site: Site, table: Table, from: ResolvedColumn, to: DataType): ResolvedColumn {
  if (/char$/.test(familyOf(to))) giveUp();
  const nullable = partOrUnknown(
    site,
    "hint2schema does not know whether this cast can give a null",
    () => castField(site, known(from.field), to).nullable,
  );
  const field = { type: to, nullable };
  const { samples } =
    castSamples(site, table, from, to) ?? sparkColumn(site, { ...field, name: "" }, table.rows);
  return computed({ label: none, dtype: dtypeOf(to), field, samples }, castText(from.text, to));
}

/** Returns a column with the values that the cast gives, where we compute them. */
function castSamples(
  site: Site,
  table: Table,
  from: ResolvedColumn,
  to: DataType,
): ResolvedColumn | undefined {
  const { type } = isUnknown(from.field) ? { type: undefined } : known(from.field);
  if (type && (type === "void" || sameType(type, to))) return from;
  const result =
    type && !digitsOf(to) ? applyMeasured(site, table, castSignature(to), "cast", [from]) : undefined;
  return isUnknown(result?.field) ? undefined : result;
}
