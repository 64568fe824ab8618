/** Looks up the column that a method of a grouping or a window makes of a column of pandas-on-Spark. */
import { arrayOf, type DataType, decimalOf, digitsOf } from "../../../schema/types.js";
import type { Site } from "../../domain/context.js";
import { giveUp, known, refuse } from "../../domain/modelling.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { isUnknown } from "../../domain/values.js";
import { columnName } from "../../dtypes/casts.js";
import { kindOfType, outcomeOf } from "../../dtypes/measured.js";
import { requireUsual } from "../../dtypes/settings.js";
import { sparkColumn } from "../../relational/conversions.js";
import { kindOf } from "../../relational/operands.js";

function resultType(outcome: string, own: DataType): DataType {
  if (outcome === "x" || outcome === "array") return outcome === "x" ? own : arrayOf(own, false);
  const [, digits, places] = /^decimal\+(\d+),(\d+)$/.exec(outcome) ?? [];
  if (!digits) return JSON.parse(outcome) as DataType;
  const [precision, scale] = known(digitsOf(own));
  return decimalOf(Math.min(38, precision + Number(digits)), Math.min(38, scale + Number(places)));
}

/** Returns a column of values that are not known, or undefined if a frame leaves this column out. */
export function measuredColumn(
  site: Site,
  name: string,
  signature: string,
  column: TableColumn,
  rows: Rows,
): TableColumn | undefined {
  const { target } = site.env.run;
  const { type, nullable, isMisdescribed } = known(column.field);
  // Only arrays of plain values were measured, and no categoricals. Any column can be counted.
  const isPlain = typeof type === "string" || type.type !== "array" || typeof type.elementType === "string";
  const kind =
    name === "count"
      ? "integer/int32"
      : isPlain && !isMisdescribed
        ? kindOf(column, "pandas-on-spark")
        : giveUp();
  const [outcome = "", nulls = "", dtype = ""] = known(
    outcomeOf("pandas-on-spark groups", target, signature, kind),
  );
  if (outcome === "dropped") return undefined;
  if (outcome === "raises" || !/^(?:byte|short|integer|long|float|double|decimal)\//.test(kind)) {
    requireUsual(site, "ansi");
  }
  if (outcome === "raises") {
    refuse(
      site,
      `\`${name}\` does not apply to ${columnName(column)}, which holds ${kindOfType(type)}, on ${target}`,
    );
  }
  const isNullable =
    nulls[0] !== nulls[1] && isUnknown(nullable) ? nullable : nulls[nullable === true ? 1 : 0] === "1";
  const result = sparkColumn(site, { name: "", type: resultType(outcome, type), nullable: isNullable }, rows);
  return { ...result, label: column.label, dtype, id: undefined };
}
