/** Looks up the dtype that a method of a grouping or a window gives a column of pandas. */
import type { Site } from "../../../domain/context.js";
import { giveUp, known, partOrUnknown, refuse } from "../../../domain/modelling.js";
import { isMissing, isPlainValue, scalar } from "../../../domain/samples.js";
import type { Rows, TableColumn } from "../../../domain/table.js";
import { isUnknown, type Value } from "../../../domain/values.js";
import { columnName, stored } from "../../../dtypes/casts.js";
import { outcomeOf } from "../../../dtypes/measured.js";
import { anyOf, holdsNulls, isFloat, isInteger, isTime } from "../../../dtypes/pandas.js";
import { unknownColumn } from "../../../relational/conversions.js";
import { kindOf } from "../../../relational/operands.js";
import { isBatch, typicalSample, uniform } from "../batch-columns.js";
import { computedValue } from "../traits.js";

/** A method that is applied to one column. */
export interface Application {
  name: string;
  /** Its key in the measured table. */
  signature: string;
  column: TableColumn;
  /** The rows of the result. */
  rows: Rows;
  /** The rows of the column in each group, if they are known. */
  members?: readonly (readonly number[])[];
}

/** Which of the cases in the table can occur: no nulls, some nulls, a group of only nulls, and no rows. */
function casesOf({ column: { samples }, rows, members }: Application): boolean[] {
  const mayBeNull = (sample: Value | undefined): boolean => !sample || isMissing(sample) || isUnknown(sample);
  const hasNulls = samples.some(mayBeNull);
  const hasNullGroup = members?.some((group) => group.every((row) => mayBeNull(samples[row]))) ?? hasNulls;
  return [true, hasNulls, hasNullGroup, rows.least === 0];
}

/** Returns the dtype, a stand-in for the values, and whether the dtype is widened for values that do not fit it. */
function outcomeFor(site: Site, application: Application): { dtype: string; some?: Value; widens: boolean } {
  const { name, signature, column } = application;
  const own = known(column.dtype);
  const counts = /^(?:count|nunique)$/.test(name) && /^(?:object|category)$/.test(own);
  // Lists cannot be told apart.
  if (name === "nunique" && column.samples.some((each) => !isPlainValue(each) && !isUnknown(each))) giveUp();
  const kind = counts ? "object/str" : kindOf(column);
  const outcome = known(outcomeOf("pandas groups", site.env.run.target, signature, kind));
  const cases = casesOf(application);
  const possible = outcome.filter((_, at) => cases[at]);
  // What fails on some objects may not fail on others, or on a group of one.
  const isCertain =
    (own !== "object" && !/^(?:diff|pct_change)$/.test(name)) ||
    (kind === "object/str" && /^(?:mean|median)$/.test(name) && !cases[1]);
  if (isCertain && possible.every((each) => each === "raises") && application.rows.least > 0) {
    const message = `\`${name}\` does not apply to ${columnName(column)}, which holds ${kind.replace("object/", "")}`;
    refuse(site, message, "python-error", "choose the columns first, or pass `numeric_only=True`");
  }
  const [dtype = "", of, mixed] = known(possible[0]).split("/");
  const isAgreed = possible.every((each) => each.split("/")[0] === dtype);
  if (!isAgreed || /^(?:raises|unknown)$/.test(dtype) || mixed || (isTime(dtype) && own !== kind)) giveUp();
  return { dtype, some: of ? scalar(of) : anyOf(dtype), widens: outcome[4]?.split("/")[0] !== dtype };
}

/** Makes the column of results. If its dtype is not certain, the rest of the frame is still known. */
export function appliedColumn(
  site: Site,
  application: Application,
  compute: (dtype: string, some: Value | undefined) => readonly Value[],
): TableColumn {
  const { name, column, rows } = application;
  const { label } = column;
  site.env.run.step(column.samples.length >> 2);
  const why = `hint2schema cannot tell what dtype \`${name}\` gives for ${columnName(column)}`;
  const result = partOrUnknown(site, why, (): TableColumn => {
    const { dtype, some, widens } = outcomeFor(site, application);
    if (isBatch(site, rows) && !widens && some?.kind === "scalar") {
      const inputs = /^(?:count|nunique)$/.test(name) ? [some] : [typicalSample(site, column)];
      return uniform(dtype, computedValue(some.of, name, inputs, true), rows, label);
    }
    const values = compute(dtype, some);
    if (!holdsNulls(dtype) && values.some((value) => isMissing(value) || isUnknown(value))) giveUp();
    // A time that is computed may have nanoseconds, and beside a null Spark then refuses the column.
    if (isTime(dtype) && /^(?:mean|median|quantile|std|sem)$/.test(name) && values.some(isMissing)) giveUp();
    const samples = values.map((value) =>
      value.kind === "scalar" && !isTime(dtype) ? value : stored(value, dtype),
    );
    const fits = samples.every((sample) => sample.kind === "constant" || isMissing(sample));
    return widens && !fits ? giveUp() : { label, dtype, samples };
  });
  return isUnknown(result) ? { ...unknownColumn({ library: "pandas" }, { rows }, result), label } : result;
}

/** Whether `numeric_only` keeps the column. */
export function isNumeric({ dtype }: TableColumn): boolean {
  return isInteger(known(dtype)) || isFloat(known(dtype)) || known(dtype).startsWith("bool");
}
