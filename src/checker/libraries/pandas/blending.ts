/** A column that takes each row's value from one of two operands, and the dtype that pandas gives it. */
import { oneOf } from "../../domain/choices.js";
import { type Site, targetSupports } from "../../domain/context.js";
import { giveUp, known } from "../../domain/modelling.js";
import { classOf, isMissing, nan, sampleKey, traitsOf } from "../../domain/samples.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { asNumber, none, type Value } from "../../domain/values.js";
import { stored } from "../../dtypes/casts.js";
import { anyOf, fits, holdsNulls, isFloat, isInteger } from "../../dtypes/pandas.js";
import { isColumn, kindOf, measuredOutcome, type Operand, operandAt } from "../../relational/operands.js";
import { isBatch, typicalSample, uniform } from "./batch-columns.js";
import { asOperand, variantsOf } from "./series-operations.js";
import { withTraits } from "./traits.js";

/** For each row, this says whether a condition holds there, or is undefined where we cannot tell. */
export type Truths = readonly (boolean | undefined)[];

/** Two operands of the same rows. The first is taken where `truths` is true, and the second elsewhere. */
export interface Blend {
  rows: Rows;
  truths: Truths;
  sides: readonly [Operand, Operand];
}

export function blended(site: Site, dtype: string, { rows, truths, sides }: Blend): TableColumn {
  if (!isBatch(site, rows)) {
    site.env.run.step(rows.size);

    const samples = Array.from({ length: rows.size }, (_, row) => {
      const both = sides.map((side) => stored(operandAt(side, row), dtype));
      if (truths[row] !== undefined) return both[truths[row] ? 0 : 1] ?? none;
      return oneOf(site, both);
    });
    return { label: none, dtype, samples };
  }
  const samples = sides.map((side) => typicalSample(site, side));
  if (dtype === "object") return uniform(dtype, typicalSample(site, { label: none, dtype, samples }), rows);
  const traits = traitsOf(...samples);
  const widens = isInteger(dtype) && traits.widens;
  return uniform(dtype, withTraits(known(anyOf(dtype)), { ...traits, widens }), rows);
}

export function measuredDtype(site: Site, signature: string, { rows, sides }: Blend): string {
  const { outcome } = measuredOutcome(site, "pandas", { signature, operator: "where", operands: sides });
  const variants = isBatch(site, rows) ? [0] : [0, ...variantsOf(rows, sides.filter(isColumn))];
  const [dtype = "", other] = new Set(variants.map((at) => outcome[at]?.replace(/^array |\/.*/g, "")));
  return other || /^(?:raises|unknown|)$/.test(dtype) ? giveUp() : dtype.replace(/^str\d+$/, "object");
}

/** Whether a column takes this value in, and certainly keeps its dtype. */
function holds(dtype: string, value: Value): boolean {
  const number = asNumber(value);
  if (value.kind === "ref") return dtype === "object" || sampleKey(value) === sampleKey(stored(nan, dtype));
  if (isMissing(value)) return holdsNulls(dtype);
  if (isFloat(dtype)) return dtype.endsWith("64") || Math.fround(Number(number)) === Number(number);
  if (!isInteger(dtype)) return true;
  if (classOf(value) !== "int") return false;
  return typeof number === "bigint" ? fits(number, dtype) : /^int64$/i.test(dtype);
}

/**
 * Returns a column that keeps its own values where `truths` is true. pandas widens it only if some row needs that,
 * except through `.loc`, which also looks at a value that no row takes.
 */
export function keepWhere(
  site: Site,
  blend: Blend & { sides: [TableColumn, Operand] },
  isLoc = false,
): TableColumn {
  const { rows, truths } = blend;
  const [column, other] = [blend.sides[0], asOperand(blend.sides[1], rows)];
  const both: Blend = { rows, truths, sides: [column, other] };
  const as = (dtype: string): TableColumn => ({ ...blended(site, dtype, both), label: column.label });
  const own = known(column.dtype);
  const isNull = !isColumn(other) && isMissing(other);
  if (own === "category" || (isNull && own === "bool")) giveUp();
  // The table's floats are whole, and pandas narrows those to fit an integer column.
  const needsFloats = /^int/.test(own) && (isNull || /^=?float/.test(kindOf(other)));
  const dtype = needsFloats ? "float64" : isNull ? own : measuredDtype(site, "x.where(mask(x), y)", both);

  if (isBatch(site, rows)) {
    const sample = typicalSample(site, other);
    if (isInteger(own) && sample.kind === "constant" && classOf(sample) === "int" && !holds(own, sample)) {
      giveUp();
    }
    // A column of float32 stays one if the other values fit it.
    const mayWiden = own === "float32" && !holds(own, sample) && traitsOf(sample).whole !== true;
    const result = as(dtype);
    const samples = result.samples.map((each) => withTraits(each, { unsettled: true }));
    return dtype === own && !mayWiden ? result : { ...result, samples };
  }
  const offered = isColumn(other) ? other.samples : [other];
  const isLazy = !isLoc && (targetSupports(site, "pandas2") || !/8|16|32/.test(own));
  if (isLazy && column.samples.every((_, row) => truths[row])) return as(own);
  const isSameDtype = isColumn(other) && other.dtype === own;
  if (dtype === own && (isSameDtype || offered.every((each) => holds(own, each)))) {
    // pandas may look at a column of objects again afterwards, and finds nothing new in text.
    const isSettled = own !== "object" || isNull || both.sides.every((side) => kindOf(side).endsWith("str"));
    return isSettled ? as(own) : giveUp();
  }
  const needsIt = (value: Value): boolean => value.kind === "constant" && !traitsOf(value).whole;
  const isNeeded = truths.some((keeps, row) => keeps === false && needsIt(operandAt(other, row)));
  const isWide = !isColumn(other) || other.dtype === "float64";
  return needsFloats && isNeeded && isWide && rows.exact ? as(dtype) : giveUp();
}
