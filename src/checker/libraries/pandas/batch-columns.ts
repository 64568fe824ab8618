/**
 * The columns of a batch, which is what Spark hands a function. Elsewhere a dtype is certain or unknown. Here it is
 * the likely one, and a column has one sample that stands for all its rows: some value of its class, whose traits say
 * what the others may be. A nullable integer counts as an integer that `widens`.
 */
import { oneOf, optionsOf } from "../../domain/choices.js";
import type { Site } from "../../domain/context.js";
import { frameContent } from "../../domain/frames.js";
import type { Notes } from "../../domain/hooks.js";
import { giveUp, known } from "../../domain/modelling.js";
import { classOf, isMissing, isNaNValue, scalar, traitsOf } from "../../domain/samples.js";
import { exactRows, type Rows, type TableColumn } from "../../domain/table.js";
import { isUnknown, none, type Traits, type Value } from "../../domain/values.js";
import { anyOf, dtypeText, isFloat, isMasked, isTime } from "../../dtypes/pandas.js";
import { isColumn, type Operand, type Operation } from "../../relational/operands.js";
import { operate } from "./series-operations.js";
import { computedValue, textOfParts, withTraits } from "./traits.js";

/** NaN, as a value that stands for all rows. */
export const someNaN = scalar("float", { traits: { someNull: true, whole: true } });

export function inDryRun({ env }: Site): boolean {
  return env.run.hooks?.note !== undefined;
}

/** In a dry run, any rows that are not written out count as a batch. */
export function isBatch(site: Site, rows: Rows): boolean {
  return !rows.exact && inDryRun(site);
}

export function note(site: Site, what: keyof Notes): void {
  site.env.run.hooks?.note?.(site, what);
}

export function uniform(dtype: string, sample: Value, { size }: Rows, label: Value = none): TableColumn {
  return { label, dtype, samples: Array<Value>(size).fill(sample) };
}

/** Returns one value that stands for all the rows of an operand, or a choice of several classes. */
export function typicalSample(site: Site, operand: Operand): Value {
  const samples = isColumn(operand) ? operand.samples : [operand];
  const all = samples.flatMap(optionsOf);
  const present = all.filter((sample) => !isMissing(sample));
  if (present.length === 0) return known(samples[0]);
  const joined = oneOf(site, present);
  return present.length < all.length ? withTraits(joined, { someNull: true }) : joined;
}

/** The table is asked about one typical row, and the traits of the operands then carry over to the result. */
export function operateOnBatch(site: Site, rows: Rows, operation: Operation): TableColumn {
  const { signature, operator, operands } = operation;
  const samples = operands.map((each) =>
    !isColumn(each) && isNaNValue(each) ? someNaN : typicalSample(site, each),
  );
  const single = operands.map((each, at) =>
    isColumn(each) ? { ...each, samples: [known(samples[at])] } : known(samples[at]),
  );
  const result = operate(site, exactRows(1), { ...operation, operands: single });
  const dtype = known(result.dtype);
  const of = known(classOf(anyOf(dtype) ?? known(result.samples[0])));
  const [first = none, second] = samples;
  if (operator === "fillna") return filledBatch(site, rows, dtype, first, known(second));
  const inputs = signature.endsWith("round(int)") ? [first, first] : samples;
  const sample = computedValue(of, operator, inputs, true);
  return uniform(dtype, of === "list" ? { ...sample, items: [scalar("str")] } : sample, rows);
}

/** The table is asked about a column that has no nulls, which any value leaves as it is. */
function filledBatch(site: Site, rows: Rows, dtype: string, sample: Value, filling: Value): TableColumn {
  const [a, b] = [classOf(sample), classOf(filling)];
  if (!traitsOf(sample).someNull) return uniform(dtype, sample, rows);
  const { whole, someNull, unsettled } = traitsOf(withTraits(sample, { someNull: false }), filling);
  if (a === "int" && b === "float") {
    return uniform("float64", scalar("float", { traits: { someNull, whole, unsettled: true } }), rows);
  }
  if (a === b || (a === "float" && b === "int") || (isTime(dtype) && /^Time/.test(b ?? ""))) {
    return uniform(dtype, withTraits(sample, { someNull, whole, unsettled }), rows);
  }
  return dtype === "object" ? uniform(dtype, oneOf(site, [sample, filling]), rows) : giveUp();
}

/** A cast that succeeds gives the dtype that it names. Returns undefined for those that leave the samples as they are. */
export function castBatch(site: Site, rows: Rows, column: TableColumn, to: Value): TableColumn | undefined {
  const dtype = dtypeText(to, site.env.run.target);
  if (dtype === "category") return undefined;
  const sample = isUnknown(column.dtype) ? none : typicalSample(site, column);
  const { someNull, widens, whole } = traitsOf(...optionsOf(sample));
  const all = (own: string, value: Value, traits: Traits): TableColumn =>
    uniform(own, withTraits(value, traits), rows, column.label);
  if (dtype === "object") return widens ? giveUp() : undefined;
  if (dtype === "<U0" || dtype === "string") {
    const text = classOf(sample) === "str" ? sample : textOfParts([sample]);
    return dtype === "string" ? all(dtype, text, { someNull }) : all("object", text, { someNull: false });
  }
  if (isTime(dtype) && !dtype.endsWith("[ns]")) giveUp();
  const keepsNulls = isFloat(dtype) || isTime(dtype) || isMasked(dtype);
  return all(dtype, known(anyOf(dtype)), { someNull: someNull && keepsNulls, whole });
}

/** The rows of a batch are never known exactly, and those of a frame that the body writes out always are. */
export function holdsRows(site: Site, value: Value): boolean {
  if (value.kind === "tuple") return value.items.some((each) => holdsRows(site, each));
  if (value.kind === "list" || value.kind === "dict" || value.kind === "object") {
    const slot = value.kind === "object" ? value.attributes?.slot : value.slot;
    return slot?.members().some((each) => each.kind === "frame" && holdsRows(site, each)) ?? false;
  }
  if (value.kind !== "frame") return isUnknown(value) && value.library === "pandas";
  const state = frameContent(site.env.run.heap, value);
  return isUnknown(state) || !state.table.rows.exact;
}
