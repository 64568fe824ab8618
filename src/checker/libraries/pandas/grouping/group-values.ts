/** The value that a reduction gives for the samples of one group. Whether it is a null decides the nullability. */
import type { Site } from "../../../domain/context.js";
import { known, unknownAt } from "../../../domain/modelling.js";
import { boundOf, isMissing, isPositive, nan, scalar, someFloat } from "../../../domain/samples.js";
import type { Rows } from "../../../domain/table.js";
import { asNumber, constant, integer, isUnknown, type Value } from "../../../domain/values.js";
import { anyOf, isFloat, isInteger } from "../../../dtypes/pandas.js";
import { sortedBy, valueKey } from "../row-keys.js";
import { anySample } from "../taking.js";

/** A reduction by its name in pandas, with the options that bear on its result. */
export interface Reduction {
  name: string;
  ddof?: number;
  /** With fewer values than this, the result is a null. */
  minCount?: number;
  /** Whether `nunique` counts a null as a value. */
  countsNulls?: boolean;
}

/** The samples of a group. If `rows` is not exact, the group has at least one row, and each is like one of these. */
export interface Group {
  samples: readonly Value[];
  rows: Pick<Rows, "exact" | "ordered">;
}

/** The least number of values for which the result is no null. */
export function valuesNeeded({ name, ddof = 1, minCount = 0 }: Reduction): number {
  if (/^(?:std|var|sem)$/.test(name)) return Math.max(1, ddof + 1);
  const own = /^(?:sum|prod|count|size|nunique|any|all)$/.test(name) ? 0 : ({ skew: 3, kurt: 4 }[name] ?? 1);
  return Math.max(own, minCount);
}

function counted({ name, countsNulls }: Reduction, { samples, rows }: Group): Value {
  const kept = name === "size" || countsNulls ? samples : samples.filter((sample) => !isMissing(sample));
  const keys = name === "nunique" ? kept.map(valueKey) : undefined;
  const isSure = name === "size" || !samples.some(isUnknown);
  if (rows.exact && isSure && !keys?.includes(undefined)) {
    return integer(keys ? new Set(keys).size : kept.length);
  }
  return scalar("int", { isPositive: (isSure && kept.length === samples.length) || undefined });
}

/** Returns the one of the values that the reduction picks, if we can tell which. */
function pickedValue(name: string, present: readonly Value[], { rows }: Group): Value | undefined {
  if (!rows.exact || present.some(isUnknown)) return undefined;
  const isByPosition = name === "first" || name === "last";
  const inOrder = !isByPosition
    ? sortedBy(present, (sample) => [sample])
    : rows.ordered
      ? present
      : undefined;
  return inOrder?.at(name === "first" || name === "min" ? 0 : -1);
}

/** pandas adds floats up with Kahan's compensation for what each step rounds off. */
function compensatedSum(numbers: readonly number[]): number {
  let [sum, lost] = [0, 0];
  for (const number of numbers) {
    const next = sum + (number - lost);
    lost = next - sum - (number - lost);
    sum = next;
  }
  return sum;
}

function exactValue(
  name: string,
  present: readonly Value[],
  { rows }: Group,
  dtype: string,
): Value | undefined {
  const numbers = present.flatMap((sample) => asNumber(sample) ?? []);
  if (!rows.exact || numbers.length < present.length) return undefined;
  const areWhole = numbers.every((each): each is bigint => typeof each === "bigint");
  if (isInteger(dtype) && areWhole && name === "sum") return constant(numbers.reduce((a, b) => a + b, 0n));
  if (isInteger(dtype) && areWhole && name === "prod") {
    return numbers.length <= 64 ? constant(numbers.reduce((a, b) => a * b, 1n)) : undefined;
  }
  if (!/^float64$/i.test(dtype)) return undefined;
  const floats = numbers.map(Number);
  if (name === "median") {
    const sorted = floats.sort((a, b) => a - b);
    return constant((known(sorted[(sorted.length - 1) >> 1]) + known(sorted[sorted.length >> 1])) / 2);
  }
  const isSettled =
    rows.ordered || floats.every((each) => Number.isInteger(each * 1024) && Math.abs(each) < 2 ** 26);
  if (!isSettled || (name !== "sum" && name !== "mean")) return undefined;
  return constant(compensatedSum(floats) / (name === "mean" ? floats.length : 1));
}

/** `dtype` is that of the result. `some` stands for any of its values, where the dtype does not tell their class. */
export function reducedValue(
  site: Site,
  reduction: Reduction,
  group: Group,
  dtype: string,
  some = anyOf(dtype),
): Value {
  const { name } = reduction;
  const { samples, rows } = group;
  if (/^(?:count|size|nunique)$/.test(name)) return counted(reduction, group);
  if (name === "any" || name === "all") return scalar("bool");
  const unsure = (): Value =>
    unknownAt(site, `\`${name}\` may give a null for a group, depending on its values`);
  const present = samples.filter((sample) => !isMissing(sample));
  const solid = present.filter((sample) => !isUnknown(sample));
  const [needed, sure] = [
    valuesNeeded(reduction),
    rows.exact ? solid.length : Number(solid.length === samples.length),
  ];
  if (sure < needed) return rows.exact && present.length < needed ? nan : unsure();
  if (/^(?:min|max|first|last)$/.test(name)) {
    return (
      pickedValue(name, present, group) ??
      (solid.length < present.length ? (some ?? unsure()) : anySample(site, present))
    );
  }
  // The sum of no objects is the integer 0.
  if (!some || (sure === 0 && !anyOf(dtype))) return unsure();
  const largest = present.reduce((most, sample) => Math.max(most, boundOf(sample)), 1);
  const count = rows.exact ? present.length : 2 ** 40;
  const bound = { sum: largest * count, prod: largest ** count, var: 4 * largest ** 2 }[name] ?? 2 * largest;
  // Infinities can cancel to NaN.
  const isFloating = some.kind === "scalar" && some.of === "float";
  if (isFloating && (largest === Infinity || (name === "prod" && bound > 3e38))) return unsure();
  const isAbove = /^(?:sum|mean|median|quantile)$/.test(name) && sure > 0 && present.every(isPositive);
  const vague = isFloat(dtype) ? { ...someFloat(bound), isPositive: isAbove || undefined } : some;
  return exactValue(name, present, group, dtype) ?? vague;
}
