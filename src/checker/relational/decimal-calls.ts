/** The digits of the decimal that a function gives, where they depend on its arguments. */
import { type DataType, decimalOf, digitsOf } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, rowNamed } from "../domain/modelling.js";
import type { ResolvedColumn } from "../domain/table.js";
import { asInteger } from "../domain/values.js";
import { requireUsual } from "../dtypes/settings.js";
import { asDecimal, decimalResult, type Digits } from "./decimals.js";
import { literalDigits } from "./outcomes.js";

/** These functions have the digits of an operator. */
export const operatorOf = {
  mod: "%",
  pmod: "%",
  try_mod: "%",
  try_add: "+",
  try_subtract: "-",
  try_multiply: "*",
  try_divide: "/",
};

const floatDigits: Record<string, Digits> = { float: [14, 7], double: [30, 15] };

const bounded = (precision: number, scale: number): DataType =>
  decimalOf(Math.min(precision, 38), Math.min(scale, 38));

/** Rounding can carry into one more digit before the point. */
function rounded([precision, scale]: Digits, places: number): DataType {
  const before = precision - scale + 1;
  const kept = Math.min(scale, places);
  return places < 0 ? bounded(Math.max(before, 1 - places), 0) : bounded(before + kept, kept);
}

export function decimalCall(site: Site, name: string, args: readonly ResolvedColumn[]): DataType {
  const [first = giveUp(), second] = args;
  const { type } = known(first.field);
  const operator = rowNamed(operatorOf, name);
  if (operator) {
    requireUsual(site, "precisionLoss");
    const [left, right] = args.map((each) => literalDigits(each) ?? asDecimal(known(each.field).type));
    return known(decimalResult(operator, known(left), known(right)));
  }
  const places = (): number => (second ? Number(known(asInteger(second.literal))) : 0);
  if (/^(?:ceil|ceiling|floor)$/.test(name) && second) {
    return rounded(
      known(asDecimal(type) ?? (typeof type === "string" ? floatDigits[type] : undefined)),
      places(),
    );
  }
  const [precision, scale] = known(digitsOf(type));
  switch (name) {
    case "sum":
    case "try_sum":
      return bounded(precision + 10, scale);
    case "avg":
    case "mean":
    case "try_avg":
      return bounded(precision + 4, scale + 4);
    case "ceil":
    case "ceiling":
    case "floor":
      return scale === 0 ? type : bounded(precision - scale + 1, 0);
    case "round":
    case "bround":
      return rounded([precision, scale], places());
    default:
      return giveUp();
  }
}
