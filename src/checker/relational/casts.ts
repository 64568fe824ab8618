/** The column that a cast gives. */
import { dtypeOf } from "../../schema/dtypes.js";
import { type DataType, digitsOf, familyOf, sameType, typesIn } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, partOrUnknown } from "../domain/modelling.js";
import type { ResolvedColumn, Table } from "../domain/table.js";
import { isUnknown, none } from "../domain/values.js";
import { castField, castName } from "./coercion.js";
import { computed, withField } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { asDecimal } from "./decimals.js";
import { applyMeasured, measuredResult } from "./measured-calls.js";
import { castText, printed } from "./printing.js";

const whetherNull = "hint2schema does not know whether this cast can give a null";

/** A cast to `char` or `varchar` gives a plain string. */
function withoutLengths(type: DataType): DataType {
  if (!typesIn(type).some((each) => familyOf(each).endsWith("char"))) return type;
  return typeof type === "string" ? "string" : giveUp();
}

export function resolveCast(
  site: Site,
  table: Table,
  from: ResolvedColumn,
  written: DataType,
): ResolvedColumn {
  const to = withoutLengths(written);
  const nullable = partOrUnknown(site, whetherNull, () => castField(site, known(from.field), to).nullable);
  const field = { type: to, nullable };
  const { samples } =
    castSamples(site, table, from, to) ?? sparkColumn(site, { ...field, name: "" }, table.rows);
  return computed({ label: none, dtype: dtypeOf(to), field, samples }, castText(from.text, to));
}

/** `try_cast` gives a null where the cast would fail. */
export function resolveTryCast(
  site: Site,
  table: Table,
  from: ResolvedColumn,
  written: DataType,
): ResolvedColumn {
  const to = withoutLengths(written);
  if (typeof to !== "string" || !targetSupports(site, "tryCastMode")) giveUp();
  const nullable = partOrUnknown(site, whetherNull, () => {
    const { type, nullable } = known(from.field);
    if (sameType(type, to)) return nullable;
    const { field } = measuredResult(site, castName(to, "try_cast"), [{ ...from, literal: undefined }]);
    const [[precision, scale] = [], [given, places] = []] = [digitsOf(to), asDecimal(type)];
    if (
      precision === undefined ||
      scale === undefined ||
      given === undefined ||
      places === undefined ||
      type === "boolean"
    ) {
      return field.nullable;
    }
    return precision - scale < given - places || scale < places || nullable;
  });
  return withField(
    site,
    table,
    "try_cast",
    () => ({ type: to, nullable }),
    printed`TRY_${castText(from.text, to)}`,
  );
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
    type && !digitsOf(to)
      ? applyMeasured(site, table, castName(to), [{ ...from, literal: undefined }])
      : undefined;
  return isUnknown(result?.field) ? undefined : result;
}
