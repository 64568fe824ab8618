/** The operations of pandas-on-Spark, which adds rules of its own to Spark's, and so has its own measured table. */
import { familyOf } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, unknownAt } from "../domain/modelling.js";
import { isPositive, scalar } from "../domain/samples.js";
import type { Field, Rows, TableColumn } from "../domain/table.js";
import { asNumber, isUnknown, none } from "../domain/values.js";
import { isMasked } from "../dtypes/pandas.js";
import { requireUsual } from "../dtypes/settings.js";
import { computeSample } from "./compute.js";
import { keptAs } from "./conversions.js";
import { literalColumn } from "./literals.js";
import { isColumn, measuredOutcome, operandAt, type Operation, unsupported } from "./operands.js";
import { resultField, resultSample } from "./outcomes.js";

export function seriesResult(site: Site, rows: Rows, operation: Operation): TableColumn {
  const { operator, operands } = operation;
  const [first] = operands;
  if (operands.some((each) => isColumn(each) && !isUnknown(each.field) && each.field?.isMisdescribed)) {
    giveUp();
  }
  const testsNulls = /^(?:isna|notna)$/.test(operator) && first !== undefined && isColumn(first);
  // The table has no rows for these types, and Spark tests any of them for null alike.
  if (testsNulls && (first.dtype === "category" || typeof known(first.field).type !== "string")) {
    const samples = first.samples.map(
      (sample) =>
        (first.dtype !== "category" && computeSample(operator, [sample], "numpy", true)) || scalar("bool"),
    );
    return { label: none, dtype: "bool", field: { type: "boolean", nullable: false }, samples };
  }
  const { outcome, kinds } = measuredOutcome(site, "pandas-on-spark", operation);
  // `fillna` leaves alone a column that cannot be null, whatever the value.
  if (outcome[0] === "raises") return operator === "fillna" ? giveUp() : unsupported(site, operation, kinds);
  const columns = operands.map((each) =>
    isColumn(each) ? each : { ...literalColumn(site, each, rows), literal: each },
  );
  requireUsual(site, "ansi");
  const field = dividedByLiteral(site, operation, resultField(site, operator, outcome, columns));
  const dtype = known(outcome[2]);
  // A cast to bool or str replaces a null, where any other passes it on.
  const behavesAs = operator === "astype" && /^(?:bool|<U0)$/.test(dtype) ? "fill" : operator;
  const samples = Array.from({ length: rows.size }, (_, row) => {
    const inputs = operands.map((each) => operandAt(each, row));
    const sample = computeSample(operator, inputs, isMasked(dtype) ? "sql" : "numpy", false, field.type);
    return sample ? keptAs(sample, field.type) : resultSample(site, behavesAs, field, inputs, outcome[1]);
  });
  return { label: none, dtype, field, samples };
}

/** Under ANSI rules, a division by the literal zero gives an infinity or NaN in every row, and so is never null. */
function dividedByLiteral(site: Site, { operator, operands: [, divisor] }: Operation, field: Field): Field {
  if (operator !== "/" || !divisor || isColumn(divisor) || !targetSupports(site, "ansiByDefault")) {
    return field;
  }
  if (Number(asNumber(divisor)) === 0) {
    return /^(?:float|double)$/.test(familyOf(field.type)) ? { ...field, nullable: false } : giveUp();
  }
  const mayBeZero = asNumber(divisor) === undefined && !isPositive(divisor);
  return mayBeZero
    ? { ...field, nullable: unknownAt(site, "it depends on whether the divisor is zero") }
    : field;
}
