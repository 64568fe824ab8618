/**
 * A nullable integer is a float in some batches. The two agree only while a result fits both, which no table of small
 * values can show. So each integer has a bound: that of its written values, or else one that leaves it some room.
 */
import { optionsOf } from "../../domain/choices.js";
import { classOf, isIntegerClass, traitsOf } from "../../domain/samples.js";
import type { Forms } from "../../domain/table.js";
import type { Value } from "../../domain/values.js";
import type { Step } from "./compare.js";
import { allOf, partsOf } from "./forms.js";

/** By the number of bits: the largest integer that a float holds too, and the largest that we assume one to be. */
const widths: Record<string, readonly [limit: number, assumed: number] | undefined> = {
  8: [2 ** 7 - 1, 2 ** 7 - 1],
  16: [2 ** 15 - 1, 2 ** 15 - 1],
  32: [2 ** 31 - 1, 2 ** 27],
  64: [2 ** 53, 2 ** 43],
};

const widthOf = (holder: string): readonly [number, number] =>
  widths[/\d+/.exec(holder)?.[0] ?? 64] ?? [0, 0];

/** `holder` is the dtype of a sample's column. */
export function magnitudeOf(value: Value, holder?: string): number {
  const bounds = optionsOf(value).map((each) => {
    const name = classOf(each) ?? "";
    return name === "missing" ? 0 : (traitsOf(each).most ?? widthOf(holder ?? name)[1]);
  });
  return Math.max(...bounds);
}

/** A group has any number of rows. We allow for a thousand, as many as a frame that is computed whole. */
const rows = 1000;

const growth: [names: RegExp, bound: (x: number, y: number) => number][] = [
  [/^(?:[-+~|^]|r?add|r?sub|subtract)$/, (x, y) => x + y],
  [/^diff$/, (x) => 2 * x],
  [/^(?:\*|r?mul|multiply)$/, (x, y) => x * y],
  [/^(?:\*\*|pow|power)$/, (x, y) => x ** y],
  [/^rpow$/, (x, y) => y ** x],
  [/^square$/, (x) => x * x],
  [/^<<$/, (x, y) => x * 2 ** y],
  [/^(?:%|mod)$/, (_, y) => y],
  [/^(?:cum)?sum$/, (x) => x * rows],
  [/^(?:(?:cum)?prod|factorial)$/, (x) => x ** rows],
  [/^(?:microsecond|seconds|days)$/, () => 10 ** 6],
  [/^(?:year|quarter|month|day.*|hour|minute|second|weekday|len|count|find|nunique)$/, () => 10 ** 4],
];

/** Notes if a number may be too large for one of its forms. `narrowed` is a dtype that it is cast to. */
export function requireRoom(step: Step, forms: Forms, bound: number, narrowed = ""): void {
  const holders = allOf(forms).map((form) => partsOf(form).holder);
  const integers = holders.filter((holder) => isIntegerClass(holder.toLowerCase()));
  // NumPy casts a float to any narrower integer by way of 32 bits.
  const limits = [...integers, ...(/^int(?!64)/.test(narrowed) ? ["int32"] : [])].map(
    (holder) => widthOf(holder)[0],
  );
  const isMixed = integers.length > 0 && holders.some((holder) => /float|object/i.test(holder));
  if (isMixed && limits.some((limit) => bound > limit)) step.note("overflow");
}

export function magnitudeAfter(step: Step, operands: readonly number[], result: Forms): number {
  const [x = 0, y = 0] = operands;
  const bound = growth.find(([names]) => names.test(step.name))?.[1](x, y) ?? Math.max(0, ...operands);
  requireRoom(step, result, bound);
  return bound;
}
