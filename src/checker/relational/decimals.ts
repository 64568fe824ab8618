/** The digits that Spark gives the result of an operation on decimals. */
import { type DataType, decimalOf, digitsOf } from "../../schema/types.js";

export type Digits = readonly [precision: number, scale: number];

const integerDigits: Record<string, number> = { boolean: 1, byte: 3, short: 5, integer: 10, long: 20 };

/** Returns the digits of the decimal that holds every value of a type. */
export function asDecimal(type: DataType): Digits | undefined {
  const precision = typeof type === "string" ? integerDigits[type] : undefined;
  return precision ? [precision, 0] : digitsOf(type);
}

/** Past 38 digits, Spark gives up decimal places, down to six. */
function bounded(before: number, scale: number): DataType {
  return before + scale <= 38
    ? decimalOf(before + scale, scale)
    : decimalOf(38, Math.max(38 - before, Math.min(scale, 6)));
}

export function decimalResult(operator: string, [p1, s1]: Digits, [p2, s2]: Digits): DataType | undefined {
  const [left, right, scale] = [p1 - s1, p2 - s2, Math.max(s1, s2)];
  switch (operator) {
    case "+":
    case "-":
      return bounded(Math.max(left, right) + 1, scale);
    case "*":
      return bounded(left + right + 1, s1 + s2);
    case "/":
      return bounded(left + s2, Math.max(6, s1 + p2 + 1));
    case "%":
      return bounded(Math.min(left, right), scale);

    default:
      return undefined;
  }
}

/** Tells whether a cast to a decimal can neither overflow nor fail. */
export function alwaysFits(from: DataType, [precision, scale]: Digits): boolean {
  const [p, s] = asDecimal(from) ?? [Infinity, 0];
  return precision - scale > p - s || (precision - scale === p - s && scale >= s);
}
