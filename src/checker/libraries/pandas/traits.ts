/** How the traits of a value carry over to what is computed from it. */
import {
  classOf,
  isFloatClass,
  isIntegerClass,
  readableWords,
  scalar,
  traitsOf,
} from "../../domain/samples.js";
import { asString, type Scalar, type Traits, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { mayLoseValue } from "../../relational/infinity.js";

const rounding = words("// floor ceil trunc rint sign");
const dividing =
  words(`/ mean median quantile std var pct_change sqrt cbrt exp expm1 log log2 log10 log1p sin cos tan
  tanh atan atan2 arctan arctan2 hypot radians degrees`);
/** With these, whole numbers give a whole number, and a fraction or a word stays one. */
const keeping =
  words(`+ - * negate negative abs fabs float float32 float64 astype round fillna shift ffill bfill item
  upper lower title capitalize casefold swapcase strip lstrip rstrip`);
/** With these, whole numbers give a whole number, and so may fractions. */
const gathering = words("% sum prod min max maximum minimum clip square cumsum cumprod cummax cummin diff");

/** These give a value for a null. */
const filling = /^(?:[=!<>]=?|is(?:na|nan|inf|finite|in)|notna|between|duplicated|nunique|any|all|sum|prod)$/;
/** These give a Python int, also for a float. */
const counting = words("int round floor ceil trunc len ord hash");

export type Operands = readonly Value[];

function wholeness(operator: string, operands: Operands): boolean | undefined {
  if (rounding.has(operator) || (operator === "round" && operands.length === 1)) return true;
  if (dividing.has(operator)) return false;
  const all = operands.map((each) => traitsOf(each).whole);
  const isKept = keeping.has(operator);
  if ((isKept || gathering.has(operator)) && all.every(Boolean)) return true;
  return isKept && all.includes(false) ? false : undefined;
}

/** Returns some value of the class `of`, as an operation gives it. `inColumn` is true where pandas computes it. */
export function computedValue(of: string, operator: string, operands: Operands, inColumn: boolean): Scalar {
  if (of === "str" && operator === "+") return textOfParts(operands);
  const given = traitsOf(...operands);
  const passesNulls = (inColumn || isFloatClass(of)) && !filling.test(operator);
  const someNull = (given.someNull && passesNulls) || (isFloatClass(of) && mayLoseValue(operator));
  const isExact = !inColumn && counting.has(operator);
  const traits: Traits = {
    someNull,
    widens: isIntegerClass(of) && !isExact && (given.widens ?? someNull),
    masked: given.masked && !/bool/.test(of),
    whole: wholeness(operator, operands),
    // A division gives floats whether it is given integers or floats.
    unsettled: given.unsettled && !isExact && !dividing.has(operator) && !/bool/.test(of),
  };
  return scalar(of, { traits });
}

/** Joins values into one text. It is a word if any part is one that no other part could complete. */
export function textOfParts(parts: readonly Value[]): Scalar {
  const isWord = (part: Value): boolean =>
    classOf(part) === "str" &&
    traitsOf(part).whole === false &&
    !readableWords.some((word) => word.includes(asString(part)?.trim().toLowerCase() ?? "?"));
  const [only, other] = parts;
  const isDigits = only !== undefined && !other && isIntegerClass(classOf(only)) && !traitsOf(only).widens;
  return scalar("str", { traits: { whole: parts.some(isWord) ? false : isDigits || undefined } });
}

export function withTraits(value: Value, traits: Traits): Value {
  const of = classOf(value);
  if (!of || of === "missing" || (value.kind !== "scalar" && value.kind !== "constant")) return value;
  const base = value.kind === "scalar" ? { ...value, value: undefined } : scalar(of);
  return { ...base, traits: { ...traitsOf(value), ...traits } };
}
