/** One operation on the columns of a pandas or pandas-on-Spark series, by the measured table. */
import { familyOf } from "../../../schema/types.js";
import type { Site } from "../../domain/context.js";
import { giveUp, known, refuse, unknownAt } from "../../domain/modelling.js";
import { classesOf, classOf, isMissing, scalar } from "../../domain/samples.js";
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
import { dateValue } from "../../dtypes/dates.js";
import { outcomeOf } from "../../dtypes/measured.js";
import { anyOf, fits, holdsNulls, isInteger, isMasked, isTime } from "../../dtypes/pandas.js";
import { computeSample, mayLoseValue } from "../../relational/compute.js";
import { keptAs } from "../../relational/conversions.js";
import { literalColumn } from "../../relational/literals.js";
import { kindOfType, resultField, resultSample } from "../../relational/outcomes.js";

/** A column, or one value for all rows. */
export type Operand = TableColumn | Value;

export interface Operation {
  /** Its entry in the table. */
  signature: string;
  /** What it is called in `computeSample`, and in messages. */
  operator: string;
  /** The first two are those of the signature. Any further ones are literals of the second one's kind. */
  operands: readonly Operand[];
}

export const isColumn = (operand: Operand): operand is TableColumn => "samples" in operand;
const sampleAt = (operand: Operand, row: number): Value =>
  isColumn(operand) ? (operand.samples[row] ?? none) : operand;
const inNanoseconds = (dtype: string): string => dtype.replace(/\[(?:s|ms|us)\]/, "[ns]");

function literalKind(value: Value, library: Library): string {
  const kind = classOf(value) ?? giveUp(value);
  if (value.kind === "scalar" && value.zone) giveUp();
  if (kind === "int" && library !== "pandas") {
    return fits(asInteger(value) ?? giveUp(), "int32") ? "=int" : "=long";
  }
  return `=${library === "pandas" ? ({ Timestamp: "datetime", Timedelta: "timedelta" }[kind] ?? kind) : kind}`;
}

/** The operand's row or column in the table. */
export function kindOf(operand: Operand, library: Library): string {
  if (!isColumn(operand)) return literalKind(operand, library);
  const dtype = inNanoseconds(known(operand.dtype));
  if (library !== "pandas") return `${kindOfType(known(operand.field).type)}/${dtype}`;
  if (dtype !== "object") return dtype;
  const declared =
    operand.field && { string: "str", date: "date", decimal: "Decimal" }[familyOf(known(operand.field).type)];
  const [only, other] = classesOf(operand.samples);
  return `object/${declared ?? (other === undefined && !operand.samples.some(isUnknown) ? only : giveUp(operand.samples.find(isUnknown)))}`;
}

export function operate(site: Site, library: Library, rows: Rows, operation: Operation): TableColumn {
  site.env.run.step(rows.size >> 3);
  const [first] = operation.operands;
  const testsNulls = /^(?:isna|notna)$/.test(operation.operator) && first !== undefined && isColumn(first);
  // Whatever a pandas column holds, this gives plain booleans.
  if (testsNulls && library === "pandas" && !known(first.dtype).startsWith("Sparse")) {
    const samples = first.samples.map(
      (sample) => computeSample(operation.operator, [sample], "numpy", true) ?? scalar("bool"),
    );
    return { label: none, dtype: "bool", samples };
  }
  // The table has no rows for these types, and Spark tests any of them for null alike.
  if (
    testsNulls &&
    library !== "pandas" &&
    (first.dtype === "category" || typeof known(first.field).type !== "string")
  ) {
    const samples = first.samples.map(
      (sample) =>
        (first.dtype !== "category" && computeSample(operation.operator, [sample], "numpy", true)) ||
        scalar("bool"),
    );
    return { label: none, dtype: "bool", field: { type: "boolean", nullable: false }, samples };
  }
  const operands = library === "pandas" ? withDates(operation.operands) : operation.operands;
  const kinds = operands.map((operand) => kindOf(operand, library));
  if (kinds.slice(2).some((kind) => kind !== kinds[1])) giveUp();
  const outcome = known(outcomeOf(library, site.env.run.target, operation.signature, kinds[0], kinds[1]));
  const result = (library === "pandas" ? inPandas : onSpark)(
    site,
    rows,
    { ...operation, operands },
    outcome,
    kinds,
  );
  const hasOwnUnit = operands.some((each) =>
    isColumn(each) ? inNanoseconds(known(each.dtype)) !== each.dtype : false,
  );
  // pandas keeps the finer of two units, and we measured only nanoseconds.
  return library === "pandas" && hasOwnUnit && isTime(known(result.dtype)) ? giveUp() : result;
}

function unsupported(site: Site, { operator }: Operation, kinds: string[]): never {
  const shown = kinds.slice(0, 2).map((kind) => kind.replace(/^=|^object\/|\/.*/g, ""));
  return refuse(site, `\`${operator}\` does not apply to ${shown.join(" and ")} on ${site.env.run.target}`);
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

function onSpark(
  site: Site,
  rows: Rows,
  operation: Operation,
  outcome: string[],
  kinds: string[],
): TableColumn {
  const { operator, operands } = operation;
  // `fillna` leaves alone a column that cannot be null, whatever the value.
  if (outcome[0] === "raises") return operator === "fillna" ? giveUp() : unsupported(site, operation, kinds);
  const columns = operands.map((each) =>
    isColumn(each) ? each : { ...literalColumn(site, each, rows), literal: each },
  );
  const field = resultField(site, operator, outcome, columns);
  const dtype = known(outcome[2]);
  const samples = Array.from({ length: rows.size }, (_, row) => {
    const inputs = operands.map((each) => sampleAt(each, row));
    const sample = computeSample(operator, inputs, isMasked(dtype) ? "sql" : "numpy", false, field.type);
    return sample
      ? keptAs(sample, field.type)
      : resultSample(
          site,
          /^(?:bool|<U0)$/.test(dtype) && operator === "astype" ? "fill" : operator,
          field,
          inputs,
          outcome,
        );
  });
  return { label: none, dtype, field, samples };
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
    const inputs = operands.map((each) => sampleAt(each, row));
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
