/** The column that `lit` makes of a value. */
import { dtypeOf } from "../../schema/dtypes.js";

import { type DataType, decimalOf } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, partOrUnknown } from "../domain/modelling.js";
import { classOf, isPlainValue } from "../domain/samples.js";
import type { ResolvedColumn, Rows, Table, TableColumn } from "../domain/table.js";
import { asInteger, asNumber, isNone, isUnknown, none, type Value } from "../domain/values.js";
import { fits } from "../dtypes/pandas.js";
import { timestampType } from "../dtypes/settings.js";
import { computed, unresolved } from "./columns.js";
import { literalText } from "./printing.js";
import { keptAs } from "./conversions.js";

const types: Record<string, DataType | undefined> = {
  str: "string",
  bool: "boolean",
  float: "double",
  bytes: "binary",
  bytearray: "binary",
  date: "date",
  timedelta: "interval day to second",
  "np.int8": "byte",
  "np.int16": "short",
  "np.int32": "integer",
  "np.int64": "long",
  "np.float32": "float",
  "np.float64": "double",
};

function literalType(site: Site, value: Value): DataType {
  const kind = classOf(value) ?? giveUp(value);
  if (kind === "missing") return isNone(value) ? "void" : value.kind === "constant" ? "double" : giveUp();
  // PySpark converts a date by way of the local time, which fails for the first years.
  if (value.kind === "scalar" && kind.startsWith("date") && Number(value.value) < Date.UTC(100, 0)) giveUp();
  if (kind === "int") {
    const number = asInteger(value) ?? giveUp();
    return fits(number, "int32") ? "integer" : fits(number, "int64") ? "long" : giveUp();
  }
  if (value.kind === "scalar" && kind === "datetime") return value.zone ? "timestamp" : timestampType(site);
  if (value.kind === "scalar" && value.digits) {
    const [before, scale] = value.digits;
    return before + scale <= 38 ? decimalOf(Math.max(1, before + scale), scale) : giveUp();
  }
  return kind.startsWith("np.") && !targetSupports(site, "numpyValues") ? giveUp() : known(types[kind]);
}

export function literalColumn(
  site: Site,
  value: Value,
  { size }: Rows,
  type = literalType(site, value),
): TableColumn {
  site.env.run.step(size >> 3);
  const samples = Array<Value>(size).fill(keptAs(value, type));
  return { label: none, dtype: dtypeOf(type), field: { type, nullable: type === "void" }, samples };
}

/** Returns the value of a literal that is a number, and otherwise NaN. */
export function writtenNumber({ literal }: ResolvedColumn): number {
  if (literal?.kind === "scalar") return literal.of === "Decimal" ? Number(literal.value) : NaN;
  return !literal || classOf(literal) === "bool" ? NaN : Number(asNumber(literal));
}

/** Makes a column of a literal. A value of no type that we know leaves only that column unknown. */
export function resolveLiteral(
  site: Site,
  table: Table,
  value: Value,
  typed?: { type: DataType; text: string | undefined },
): ResolvedColumn {
  if (typed) {
    return { ...computed(literalColumn(site, value, table.rows, typed.type), typed.text), literal: value };
  }
  const column = partOrUnknown(site, "hint2schema does not know the Spark type of this value", () =>
    isPlainValue(value) ? literalColumn(site, value, table.rows) : giveUp(value),
  );
  return isUnknown(column)
    ? unresolved(table, column)
    : { ...computed(column, literalText(value)), literal: value };
}
