/** What a function returns has to come back as the hint's type in every batch, and to have that type without a hint. */
import { isDuration } from "../../schema/dtypes.js";
import { type DataType, familyOf } from "../../schema/types.js";
import { tableOf } from "../domain/modelling.js";
import type { Forms, TableColumn } from "../domain/table.js";
import type { Value } from "../domain/values.js";
import type { Result, ResultColumn } from "./results.js";
import { hazardOf, type Step } from "./batching/compare.js";
import { allOf, isWholeFloat, partsOf } from "./batching/forms.js";
import { requireRoom } from "./batching/magnitudes.js";
import { isColumnForm, outcomeOf } from "./batching/table.js";
import { columnTerm } from "./batching/terms.js";

const typeName = (type: DataType): string =>
  isDuration(type) ? "interval" : familyOf(type).replace("_ntz", "");

/** Returns the dtype from which Spark would infer the same type, or nothing for a form that has no values. */
function inferredAs(form: string): string | [] {
  const { holder, values } = partsOf(form);
  const ofObjects = { unsure: "bool", int: "int64", float: "float64", items: "list" }[values] ?? values;
  return !values ? [] : /^(?:object|string|boolean)$/.test(holder) ? ofObjects : holder.toLowerCase();
}

function checked(step: Step, result: ResultColumn, forms: Forms): ResultColumn {
  const { type, traits } = result;
  // A column of a form that was never measured is one that the function has only passed on.
  if (!type || !allOf(forms).every((form) => isColumnForm(form) || form === "?")) return result;
  const fails = (form: string): boolean => {
    const outcome = outcomeOf(step.env.run.target, `returned(x, '${typeName(type)}')`, form);
    const isNewlyNull = form === "boolean/unsure/" && !forms.whole.includes(form);
    return !outcome || isNewlyNull || outcome.isAcross || outcome.answers.includes("-");
  };
  const failing = forms.batch.find(fails);
  if (failing) step.note(failing === "?" ? "unmeasured" : hazardOf([failing]));
  // An integer that is a float only for its nulls may stay an integer.
  const sampled = forms.whole.filter((form) => !(traits.widens && isWholeFloat(form)));
  const isUnsettled = new Set(sampled.flatMap(inferredAs)).size > 1;
  return isUnsettled ? { ...result, traits: { ...traits, unsettled: true } } : result;
}

export function withReturnChecked(step: Step, returned: Value, result: Result): Result {
  if (returned.kind !== "frame") return result;
  const table = tableOf(step, returned);
  const check = (columns: readonly TableColumn[]) => (described: ResultColumn, at: number) => {
    const column = columns[at];
    if (!column?.forms || table.rows.exact) return described;
    const { forms, most } = { ...columnTerm(column, table.rows), forms: column.forms };
    if (described.traits.widens) requireRoom(step, forms, most);
    return checked(step, described, forms);
  };
  return {
    ...result,
    index: result.index.map(check(table.index)),
    columns: result.columns.map(check(table.columns)),
  };
}
