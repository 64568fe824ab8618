/** Reads an outcome of the measured table, for columns that Spark computes. */
import { type DataType, decimalOf, digitsOf, familyOf, sameType, typesIn } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, unknownAt } from "../domain/modelling.js";
import { classOf, isMissing } from "../domain/samples.js";
import type { Field, ResolvedColumn } from "../domain/table.js";
import { isNone, isUnknown, none, type Value } from "../domain/values.js";
import { words } from "../domain/words.js";
import { kindOfType } from "../dtypes/measured.js";
import { requireUsual, timestampType } from "../dtypes/settings.js";
import { anyNullable, widerDecimal } from "./coercion.js";
import { anyValue, typeOf } from "./conversions.js";
import { alwaysFits, asDecimal, decimalResult, type Digits } from "./decimals.js";
import { mayLoseValue, turnsInfinityToNaN } from "./infinity.js";

/** Spark orders an integer and a decimal literal by rounding the literal to an integer. */
export function comparesIntegers(operator: string, operands: readonly ResolvedColumn[]): boolean {
  const families = operands.map((each) => familyOf(typeOf(each) ?? "void"));
  const hasDecimalLiteral = operands.some(({ literal }, side) => literal && families[side] === "decimal");
  return (
    /^[<>]=?$/.test(operator) &&
    hasDecimalLiteral &&
    families.some((each) => /^(?:byte|short|integer|long)$/.test(each))
  );
}

/** Returns the digits of an integer literal. */
export function literalDigits({ literal, field }: ResolvedColumn): Digits | undefined {
  if (literal?.kind !== "constant" || typeof literal.value !== "bigint" || known(field).type === "byte") {
    return undefined;
  }
  return [String(literal.value).replace("-", "").length, 0];
}

/** The tables were measured with the default type of timestamps. */
export function requireUsualTimes(site: Site, type: DataType): void {
  if (typesIn(type).includes("timestamp") && timestampType(site) !== "timestamp") giveUp();
}

/** Beside a decimal, an operator casts an integer literal to just its own digits, and the cast counts as nullable. */
export function resultField(
  site: Site,
  operator: string,
  outcome: string[],
  operands: readonly ResolvedColumn[],
): Field {
  const [code = "", nulls = ""] = outcome;
  const given = operands.slice(0, 2).map(({ field }) => known(field));
  const hasDecimal = given.some(({ type }) => digitsOf(type));
  const compares = hasDecimal && /^[=!<>]/.test(operator) && !comparesIntegers(operator, operands);
  const narrows = compares || (hasDecimal && /^[-+*/%]$/.test(operator));
  const own = operands.map((each) => (narrows ? literalDigits(each) : undefined));
  const fields = given.map((field, side) =>
    own[side] ? { ...field, nullable: !alwaysFits(field.type, own[side]) } : field,
  );
  const [x, y] = fields;
  // Types with parameters were measured only beside their equals.
  const differ = x && y && kindOfType(x.type) === kindOfType(y.type) && !sameType(x.type, y.type);
  if (differ && kindOfType(x.type) !== "decimal") giveUp();
  const digits = (side: number): Digits => own[side] ?? known(asDecimal(known(fields[side]).type));
  if (compares && fields.every(({ type }) => type !== "boolean" && asDecimal(type))) {
    // Both sides are cast to one decimal, which may not hold them.
    const common = widerDecimal(site, digits(0), digits(1));
    const overflows = [0, 1].some((side) => !alwaysFits(decimalOf(...digits(side)), common));
    return { type: "boolean", nullable: overflows || anyNullable(fields) };
  }
  let type: DataType;
  if (code === "decimal" || (differ && (code === "x" || code === "y"))) {
    requireUsual(site, "precisionLoss");
    type = known(decimalResult(operator, digits(0), digits(1)));
  } else if (code === "x" || code === "y") {
    type = known(code === "x" ? x : y).type;
  } else {
    type = JSON.parse(code) as DataType;
    if (operator !== "astype") requireUsualTimes(site, type);
  }
  const options = (field: Field | undefined): number[] =>
    isUnknown(field?.nullable) ? [0, 1] : [Number(field?.nullable ?? 0)];
  const answers = new Set(
    options(x).flatMap((first) => options(y).map((second) => nulls[2 * first + second] === "1")),
  );
  if (answers.size === 1) return { type, nullable: answers.has(true) };
  return { type, nullable: known(fields.find((each) => isUnknown(each.nullable))).nullable };
}

/** These operations give a null when an operand is null. */
const nullPropagating =
  words(`+ - * negate abs round cast astype upper lower title strip trim len length concat year
  quarter month day dayofmonth dayofweek hour minute second date to_date date_add date_sub datediff`);

/** Returns what is known of a sample of the result, where we do not compute its value. */
export function resultSample(
  site: Site,
  operator: string,
  { type, nullable }: Field,
  inputs: readonly Value[],
  nulls: string | undefined,
): Value {
  const isFloat = type === "float" || type === "double";
  const mayBeNaN =
    isFloat &&
    (mayLoseValue(operator) ||
      turnsInfinityToNaN(operator, inputs) ||
      inputs.some((each) => each.kind === "unknown" || (isMissing(each) && !isNone(each))));
  const passesNulls = nullPropagating.has(operator);
  if (passesNulls && inputs.some(isNone)) return none;
  // Text may fail to parse, and a decimal may overflow.
  const isTotal =
    passesNulls &&
    !/^(?:cast|astype)$/.test(operator) &&
    familyOf(type) !== "decimal" &&
    (type === "string" || /^len/.test(operator) || !inputs.some((each) => classOf(each) === "str"));
  const isNeverMissing =
    nullable === false ||
    ((isTotal || nulls?.startsWith("0")) &&
      !inputs.some((each) => isMissing(each) || each.kind === "unknown"));
  return isNeverMissing && !mayBeNaN
    ? anyValue(type)
    : unknownAt(site, "it depends on values that hint2schema does not compute");
}
