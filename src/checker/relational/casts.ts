/** The type, nullability and name that a cast gives. */
import { atomicNames } from "../../schema/atomic-types.js";
import { dtypeOf } from "../../schema/dtypes.js";
import { type DataType, digitsOf, familyOf, sameType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, unknownAt } from "../domain/modelling.js";
import type { ResolvedColumn, Table } from "../domain/table.js";
import { isUnknown, none } from "../domain/values.js";
import { unnamed } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { alwaysFits } from "./decimals.js";
import { applyMeasured } from "./measured-calls.js";

export function resolveCast(site: Site, table: Table, from: ResolvedColumn, to: DataType): ResolvedColumn {
  const digits = digitsOf(to);
  if (/char$/.test(familyOf(to))) giveUp();
  const source = isUnknown(from.field) ? undefined : from.field;
  const isTrivial = source && (source.type === "void" || sameType(source.type, to));
  const signature = `x.cast('${digits ? "decimal" : typeof to === "string" ? to : ""}')`;
  const isMeasured = !isTrivial && !(digits && source && digitsOf(source.type));
  const measured = isMeasured ? applyMeasured(site, table, signature, "cast", [from]) : undefined;
  const found = isUnknown(measured?.field) ? undefined : measured?.field;
  const unsure = unknownAt(site, "hint2schema does not know whether this cast can give a null");
  let nullable = found?.nullable ?? (source?.nullable === true || unsure);
  if (isTrivial) nullable = source.nullable;
  else if (digits && source) nullable = !alwaysFits(source.type, digits) || source.nullable;
  const field = { type: to, nullable };
  const computed = isTrivial ? from : found && !digits ? measured : undefined;
  const { samples } = computed ?? sparkColumn(site, { ...field, name: "" }, table.rows);
  const printed = typeof to === "string" ? atomicNames(to)?.sql.toUpperCase() : undefined;
  const text = from.text && printed && `CAST(${from.text} AS ${printed})`;
  const result = unnamed(site, { label: none, dtype: dtypeOf(to), field, samples }, text);
  if (!from.named) return result;
  // A cast of something that has a name keeps it. A cast of a path gets a generated one, with metadata of Spark's own.
  return { ...result, label: (from.part ? unnamed(site, result, undefined) : from).label, named: true };
}
