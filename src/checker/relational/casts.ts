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
import { applied } from "./measured-calls.js";

export function resolveCast(site: Site, table: Table, from: ResolvedColumn, to: DataType): ResolvedColumn {
  const digits = digitsOf(to);
  if (/char$/.test(familyOf(to))) giveUp();
  const source = from.field && !isUnknown(from.field) ? from.field : undefined;
  const signature = `x.cast('${digits ? "decimal" : typeof to === "string" ? to : ""}')`;
  const isTrivial = source && (source.type === "void" || sameType(source.type, to));
  const measured =
    isTrivial || (digits && source && digitsOf(source.type))
      ? undefined
      : applied(site, table, signature, "cast", [from]);
  const found = measured?.field && !isUnknown(measured.field) ? measured.field : undefined;
  let nullable = isTrivial
    ? source.nullable
    : (found?.nullable ??
      (source?.nullable === true ||
        unknownAt(site, "hint2schema does not know whether this cast can give a null")));
  if (digits && source && !isTrivial) nullable = !alwaysFits(source.type, digits) || source.nullable;
  const field = { type: to, nullable };
  const samples = isTrivial
    ? from.samples
    : found && !digits && measured
      ? measured.samples
      : sparkColumn(site, { ...field, name: "" }, table.rows).samples;
  const printed = typeof to === "string" ? atomicNames(to)?.sql.toUpperCase() : undefined;
  const result = unnamed(
    site,
    { label: none, dtype: dtypeOf(to), field, samples },
    from.text && printed && `CAST(${from.text} AS ${printed})`,
  );
  // A cast of something that has a name keeps it.
  return from.named ? { ...result, label: from.label, named: true } : result;
}
