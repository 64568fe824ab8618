/** One operation on the columns of a pandas or pandas-on-Spark series, by the measured table. */
import type { Site } from "../../domain/context.js";
import { giveUp, known, unknownAt } from "../../domain/modelling.js";
import { classOf, isMissing, scalar } from "../../domain/samples.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import {
  asInteger,
  asNumber,
  asString,
  constant,
  isUnknown,
  type Library,
  none,
  type Value,
} from "../../domain/values.js";
import { stored } from "../../dtypes/casts.js";
import { anyOf, fits, holdsNulls, isInteger, isMasked, isTime } from "../../dtypes/pandas.js";
import { dateValue } from "../../dtypes/written-values.js";
import { computeSample, mayLoseValue } from "../../relational/compute.js";
import {
  inNanoseconds,
  isColumn,
  measuredOutcome,
  type Operand,
  operandAt,
  type Operation,
  unsupported,
} from "../../relational/operands.js";
import { resolveSeriesOperation } from "../../relational/resolver.js";

export function operate(site: Site, library: Library, rows: Rows, operation: Operation): TableColumn {
  site.env.run.step(rows.size >> 3);
  if (library !== "pandas") return resolveSeriesOperation(site, rows, operation);
  const [first] = operation.operands;
  const testsNulls = /^(?:isna|notna)$/.test(operation.operator) && first !== undefined && isColumn(first);
  // Whatever a pandas column holds, this gives plain booleans.
  if (testsNulls && !known(first.dtype).startsWith("Sparse")) {
    const samples = first.samples.map(
      (sample) => computeSample(operation.operator, [sample], "numpy", true) ?? scalar("bool"),
    );
    return { label: none, dtype: "bool", samples };
  }
  const operands = withDates(operation.operands);
  const { outcome, kinds } = measuredOutcome(site, library, { ...operation, operands });
  const result = inPandas(site, rows, { ...operation, operands }, outcome, kinds);
  const hasOwnUnit = operands.some((each) =>
    isColumn(each) ? inNanoseconds(known(each.dtype)) !== each.dtype : false,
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

/** Which of the table's variants the operands may be: with no nulls, some, only nulls, or no rows. */
function variantsOf(rows: Rows, columns: readonly TableColumn[]): number[] {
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
function requireOrdinary({ operator, operands }: Operation, kinds: string[]): void {
  const [, second = none] = operands;
  const dtype = kinds.find((kind) => !kind.startsWith("=")) ?? "";
  for (const literal of operands.filter((each): each is Value => !isColumn(each))) {
    if (/^(?:[=!<>]=?|between|isin)$/.test(operator)) continue;
    if (
      classOf(literal) === "int" &&
      !fits(asInteger(literal) ?? 1n << 40n, isInteger(dtype) ? dtype : "int64")
    ) {
      giveUp();
    }
    const number = Number(asNumber(literal) ?? 0.1);
    if (
      operator === "fillna" &&
      classOf(literal) === "float" &&
      isInteger(dtype) &&
      Number.isInteger(number)
    ) {
      giveUp();
    }
    if (
      dtype === "float32" &&
      (Math.abs(number) > 1e30 || (operator === "fillna" && Math.fround(number) !== number))
    ) {
      giveUp();
    }
  }
  const isExact =
    kinds.every((kind) => !/float/i.test(kind)) || kinds.some((kind) => kind.startsWith("object"));
  const divisors = (isColumn(second) ? second.samples : [second]).filter((sample) => !isMissing(sample));
  const numbers = divisors.map((sample) =>
    Number(asNumber(sample) ?? (sample.kind === "scalar" ? sample.value : undefined)),
  );
  const divides =
    operator === "//" ||
    operator === "%" ||
    (operator === "/" && kinds.some((kind) => /object|time/.test(kind)));
  if (
    (isExact || (operator === "//" && kinds.includes("float32"))) &&
    divides &&
    !numbers.every((each) => Math.abs(each) > 0)
  ) {
    giveUp();
  }
  if (isExact && operator === "**" && !numbers.every((each) => each >= 0)) giveUp();
}

function inPandas(
  site: Site,
  rows: Rows,
  operation: Operation,
  outcome: string[],
  kinds: string[],
): TableColumn {
  const { operator, operands } = operation;
  requireOrdinary(operation, kinds);
  const results = variantsOf(rows, operands.filter(isColumn)).map((variant) => outcome[variant] ?? "raises");
  if (results.every((each) => each === "raises")) unsupported(site, operation, kinds);
  const [dtype = "", other] = new Set(results.map((each) => each.replace(/\/.*/, "")));
  if (other !== undefined || /^(?:unknown|=|array )/.test(dtype)) giveUp();
  const [, of, mixed] = (results.find((each) => each.includes("/")) ?? "").split("/");
  const some = dtype === "object" ? (of && !mixed ? scalar(of) : undefined) : anyOf(dtype);
  const unsure = unknownAt(site, "it depends on values that hint2schema does not compute");
  const samples = Array.from({ length: rows.size }, (_, row): Value => {
    const inputs = operands.map((each) => operandAt(each, row));
    const sample =
      dtype === "object" && operator !== "fillna"
        ? undefined
        : computeSample(operator, inputs, isMasked(dtype) ? "sql" : "numpy", !isMasked(dtype));
    if (sample && (!isMissing(sample) || holdsNulls(dtype))) return stored(sample, dtype);
    if (!holdsNulls(dtype)) return some ?? unsure;
    const rule = /^[&|]$|\*\*/.test(operator) ? "" : outcome[4];
    const isRisky =
      mayLoseValue(operator) || inputs.some((each) => Math.abs(Number(asNumber(each))) === Infinity);
    if (inputs.some(isMissing) && rule === "keeps") return stored(constant(NaN), dtype);
    const isSolid = rule === "fills" || !inputs.some((each) => isMissing(each) || each.kind === "unknown");
    return isSolid && !isRisky ? (some ?? unsure) : unsure;
  });
  return { label: none, dtype, samples };
}
