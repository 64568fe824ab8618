/** Follows which floats may be infinite, since infinity is how a NaN gets into a column that had none. */
import { boundOf, classOf, isPositive, mayBeInfinite } from "../domain/samples.js";
import { asNumber, none, type Value } from "../domain/values.js";
import { words } from "../domain/words.js";

/** Tells whether an operation can give a NaN or a null for finite operands. */
export function mayLoseValue(operator: string): boolean {
  return /^(?:[/%]+|\*\*|sqrt|log.*|pow|sin|cos|tan)$/.test(operator);
}

const mayBeZero = (sample: Value): boolean => !Number(asNumber(sample)) && !isPositive(sample);

/** Tells whether arithmetic may meet a case such as `inf - inf` or `inf * 0`. */
export function turnsInfinityToNaN(operator: string, [a = none, b = none]: readonly Value[]): boolean {
  const [left, right] = [mayBeInfinite(a), mayBeInfinite(b)];
  if (operator === "*") return (left && mayBeZero(b)) || (right && mayBeZero(a));
  return operator === "%" || operator === "//" ? left : /^[-+/]$/.test(operator) && left && right;
}

/** These give a value that is no larger than their operands, apart from rounding. */
const keepsSize =
  words(`abs fabs negate negative round rint floor ceil trunc sign sqrt cbrt fillna astype cast
  maximum minimum radians % ffill bfill cummax cummin`);
/** These give small values, or as many as there are rows. */
const isSmall = words("sin cos tanh arctan arctan2 rank len count find");

/** Returns how far from zero the result of an operation can be. */
export function boundAfter(operator: string, inputs: readonly Value[]): number {
  const [a = Infinity, b = 0] = inputs.map(boundOf);
  const [, second = none] = inputs;
  const number = Number(asNumber(second));
  switch (operator) {
    case "+":
    case "-":
    case "hypot":
      return a + b;
    case "*":
      return a === 0 || b === 0 ? 0 : a * b;
    case "/":
    case "//":
      return a / (Math.abs(number) || Number(classOf(second) === "int" && isPositive(second))) + 1;
    case "**":
      return number >= 0 ? a ** number : Infinity;
    case "square":
      return a * a;
    default:
      if (operator.startsWith("log")) return inputs.every(isPositive) ? a + 1100 : Infinity;
      return isSmall.has(operator) ? 2 ** 64 : keepsSize.has(operator) ? 2 * Math.max(a, b) + 1 : Infinity;
  }
}
