/** One operation on the columns of a pandas object, by the measured table. */
import { type Site, targetSupports } from "../../domain/context.js";
import { giveUp, known, unknownAt } from "../../domain/modelling.js";
import {
  boundOf,
  classOf,
  isMissing,
  isNaNValue,
  mayBeInfinite,
  nan,
  scalar,
  someFloat,
} from "../../domain/samples.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { asInteger, asNumber, asString, isNone, isUnknown, none, type Value } from "../../domain/values.js";
import { stored } from "../../dtypes/casts.js";
import { anyOf, fits, holdsNulls, isInteger, isMasked, isTime } from "../../dtypes/pandas.js";
import { dateValue } from "../../dtypes/written-values.js";
import { computeSample } from "../../relational/compute.js";
import { boundAfter, mayLoseValue, turnsInfinityToNaN } from "../../relational/infinity.js";
import {
  inNanoseconds,
  isColumn,
  measuredOutcome,
  type Operand,
  operandAt,
  type Operation,
  unsupported,
} from "../../relational/operands.js";
import { unboxed } from "../numpy/numbers.js";
import { isBatch, operateOnBatch } from "./batch-columns.js";

/** Converts an operand as pandas does. A reduction of these very rows has a value wherever a row takes it. */
export function asOperand(operand: Operand, rows: Rows): Operand {
  if (isColumn(operand)) return operand;
  return isUnknown(operand) && operand.nullIfEmpty === rows ? someFloat(boundOf(operand)) : unboxed(operand);
}

export function operate(site: Site, rows: Rows, operation: Operation): TableColumn {
  const { operator } = operation;
  const given = operation.operands.map((each) => asOperand(each, rows));
  if (isBatch(site, rows)) return operateOnBatch(site, rows, { ...operation, operands: given });
  site.env.run.step(rows.size >> 3);
  const [first] = given;
  // Whatever a column holds, this gives plain booleans.
  const isNullTest = operator === "isna" || operator === "notna";
  if (isNullTest && first && isColumn(first) && !known(first.dtype).startsWith("Sparse")) {
    const samples = first.samples.map(
      (sample) => computeSample(operator, [sample], "numpy", true) ?? scalar("bool"),
    );
    return { label: none, dtype: "bool", samples };
  }
  const operands = withDates(given);
  const result = operateOnRows(site, rows, { ...operation, operands });
  const hasOwnUnit = operands.some((each) =>
    isColumn(each)
      ? inNanoseconds(known(each.dtype)) !== each.dtype
      : /^Time/.test(classOf(each) ?? "") && !known(result.dtype).includes("[ns"),
  );
  // pandas keeps the finer of two units, and we measured only nanoseconds.
  return hasOwnUnit && isTime(known(result.dtype)) ? giveUp() : result;
}

/** Beside a column of times, pandas reads a text as one. */
function withDates(operands: readonly Operand[]): readonly Operand[] {
  if (!operands.some((each) => isColumn(each) && isTime(known(each.dtype)))) return operands;
  return operands.map((each) =>
    isColumn(each) || classOf(each) !== "str"
      ? each
      : scalar("datetime", { value: known(dateValue(asString(each) ?? "")) }),
  );
}

/** Lists the table's variants that the operands may be: 0 has no nulls, 1 some, 2 only nulls, and 3 no rows. */
export function variantsOf(rows: Rows, columns: readonly TableColumn[]): number[] {
  if (rows.size === 0) return [3];
  const mayBeNull = (sample: Value): boolean => isMissing(sample) || sample.kind === "unknown";
  const nullable = columns.filter(
    ({ samples, dtype }) => holdsNulls(known(dtype)) && samples.some(mayBeNull),
  );
  const certain = rows.exact && !nullable.some(({ samples }) => samples.some(isUnknown));
  if (certain) {
    return [nullable.length === 0 ? 0 : nullable.some(({ samples }) => samples.every(isMissing)) ? 2 : 1];
  }
  return [0, ...(nullable.length > 0 ? [1, 2] : []), ...(rows.least === 0 ? [3] : [])];
}

/** NumPy's result can also depend on the values: whether a literal fits, and whether an integer is divided by zero. */
function requireOrdinary(site: Site, { operator, operands }: Operation, kinds: string[]): void {
  const [, second = none] = operands;
  const dtype = kinds.find((kind) => !kind.startsWith("=")) ?? "";
  for (const literal of operands.filter((each): each is Value => !isColumn(each))) {
    // The table has no NaN among its single values, and only NumPy's own columns take one as they take any float.
    const mayBeNaN = isNaNValue(literal) || isUnknown(literal);
    if (mayBeNaN && (operator === "isin" || !/^(?:int|float|bool$)/.test(dtype))) giveUp();
    if (/^(?:[=!<>]=?|between|isin)$/.test(operator)) continue;
    const isInt = classOf(literal) === "int";
    if (isInt && !fits(asInteger(literal) ?? 1n << 40n, isInteger(dtype) ? dtype : "int64")) giveUp();
    const number = Number(asNumber(literal) ?? (isInt ? 2 ** 40 + 1 : 0.1));
    // A masked integer column takes a float only if it is whole.
    const mayBeWhole = literal.kind === "scalar" || Number.isInteger(number);
    if (operator === "fillna" && classOf(literal) === "float" && /^U?Int/.test(dtype) && mayBeWhole) giveUp();
    // In NumPy 1, an integer of more than 16 bits widens a column of float32.
    const most = isInt && !targetSupports(site, "numpy2") ? 32767 : 1e30;
    const isLossy = Math.abs(number) > most || (operator === "fillna" && Math.fround(number) !== number);
    if (dtype === "float32" && isLossy) giveUp();
  }
  // In pandas 1, a NaN that gets into a masked column does not count as missing there.
  const isOldMask = /Int|Float/.test(kinds.join()) && !targetSupports(site, "pandas2");
  if (isOldMask && operands.some((each) => isColumn(each) && each.samples.some(isNaNValue))) giveUp();
  const isExact =
    kinds.every((kind) => !/float/i.test(kind)) || kinds.some((kind) => kind.startsWith("object"));
  const divisors = (isColumn(second) ? second.samples : [second]).filter((sample) => !isMissing(sample));
  const numbers = divisors.map((sample) =>
    Number(asNumber(sample) ?? (sample.kind === "scalar" ? sample.value : undefined)),
  );
  const isExactDivision = operator === "/" && kinds.some((kind) => /object|time/.test(kind));
  const divides = operator === "//" || operator === "%" || isExactDivision;
  const mindsZero = divides && (isExact || (operator === "//" && kinds.includes("float32")));
  if (mindsZero && !numbers.every((each) => Math.abs(each) > 0)) giveUp();
  if (isExact && operator === "**" && !numbers.every((each) => each >= 0)) giveUp();
}

function operateOnRows(site: Site, rows: Rows, operation: Operation): TableColumn {
  const { operator, operands } = operation;
  const { outcome, kinds } = measuredOutcome(site, "pandas", operation);
  requireOrdinary(site, operation, kinds);
  const results = variantsOf(rows, operands.filter(isColumn)).map((variant) => outcome[variant] ?? "raises");
  // The table's objects have None for a null, and NaN may pass where that raises.
  const hasNaN = operands.some(
    (each) => isColumn(each) && each.dtype === "object" && each.samples.some(isNaNValue),
  );
  if (results.includes("raises") && hasNaN && outcome[0] !== "raises") giveUp();
  if (results.every((each) => each === "raises")) unsupported(site, operation, kinds);
  const [dtype = "", other] = new Set(results.map((each) => each.replace(/\/.*/, "")));
  if (other !== undefined || /^(?:unknown|=|array )/.test(dtype)) giveUp();
  const [, of, mixed] = (results.find((each) => each.includes("/")) ?? "").split("/");
  const some = dtype === "object" ? (of && !mixed ? scalar(of) : undefined) : anyOf(dtype);
  const unsure = unknownAt(site, "it depends on values that hint2schema does not compute");
  const hasOpenValue = operands.some((each) => !isColumn(each) && (isUnknown(each) || isMissing(each)));
  const rule = /^[&|]$|\*\*/.test(operator) || hasOpenValue ? "" : outcome[4];
  const samples = Array.from({ length: rows.size }, (_, row): Value => {
    const inputs = operands.map((each) => operandAt(each, row));
    const sample =
      dtype === "object" && operator !== "fillna"
        ? undefined
        : computeSample(operator, inputs, isMasked(dtype) ? "sql" : "numpy", !isMasked(dtype));
    if (sample && (!isMissing(sample) || holdsNulls(dtype))) return stored(sample, dtype);
    if (!holdsNulls(dtype)) return some ?? unsure;
    const isRisky =
      mayLoseValue(operator) ||
      (operator.startsWith("cum") && inputs.some(mayBeInfinite)) ||
      turnsInfinityToNaN(operator, inputs);
    // A method of text leaves None as it is.
    if (inputs.some(isMissing) && rule === "keeps") return stored(inputs.every(isNone) ? none : nan, dtype);
    const isSolid = rule === "fills" || !inputs.some((each) => isMissing(each) || each.kind === "unknown");
    if (!isSolid || isRisky) return unsure;
    return some && classOf(some) === "float" ? someFloat(boundAfter(operator, inputs)) : (some ?? unsure);
  });
  return { label: none, dtype, samples };
}
