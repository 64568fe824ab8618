/** The methods that call a function for each value, row or column, and the column that pandas makes of its results. */
import { optionsOf } from "../../domain/choices.js";
import type { CallSite } from "../../domain/context.js";
import { entries, giveUp } from "../../domain/modelling.js";
import { isMissing, traitsOf } from "../../domain/samples.js";
import { type Forms, unitedForms } from "../../domain/table.js";
import type { Frame, Value } from "../../domain/values.js";
import { isAlongRows } from "../../libraries/pandas/method-row.js";
import { compared, type Step } from "./compare.js";
import { allOf, always, hasNoRows, isUneven, kindOf, nullName, partsOf } from "./forms.js";
import { magnitudeOf } from "./magnitudes.js";
import { computed, either, inOrder, type Stamp, type Term, termOf, termsIn } from "./terms.js";

const holders: Record<string, string | undefined> = {
  int: "int64",
  float: "float64",
  bool: "bool",
  time: "datetime64",
  span: "timedelta64",
};

/** Returns the forms of the column that a function's results make. */
export function formsOfResults(step: Step, results: readonly Value[]): Forms | undefined {
  const options = results.flatMap(optionsOf);
  const present = options.filter((each) => !isMissing(each));
  const nulls = options.filter(isMissing).map(nullName);
  if (present.length === 0) return undefined;
  const { someNull, masked } = traitsOf(...present);
  if (someNull) nulls.push(present.some((each) => /int|float/.test(kindOf(each))) ? "NaN" : "None");
  const given = present.flatMap((each) => {
    const kind = kindOf(each).replace("tuple", "list");
    const isNarrow = each.kind === "scalar" && /^np\..*(?:8|16|32)$/.test(each.of);
    const own = `${isNarrow ? each.of.slice(3) : (holders[kind] ?? "object")}/${kind}/`;
    return !isUneven(each) ? own : [own, kind === "int" ? "float64/int/" : own];
  });
  // Which rows have a null is up to the function, so only the forms count, and not the answers.
  const quiet = { ...step, note: () => undefined };
  // Beside `pd.NA`, an integer is never a float.
  const packed = (names: readonly string[]): string[] =>
    ["", ...names.map((name) => `, ${name}`)].flatMap((argument) =>
      given
        .filter((form) => argument !== ", NA" || form !== "float64/int/")
        .flatMap((form) => compared(quiet, `results(x${argument})`, [always(form)])?.whole ?? ["?"]),
    );
  const inBatch = masked && nulls.includes("NaN") ? [...nulls, "NA"] : nulls;
  return unitedForms([{ whole: packed(nulls), batch: packed(inBatch), isUneven: present.some(isUneven) }]);
}

/** pandas does not call the function for a batch with no rows, and so cannot tell what it would give. */
function keepingEmpties(terms: readonly Term[]): Stamp {
  return (result) => ({
    ...result,
    columns: result.columns.map((column, at) => {
      const [given] = (terms[at] ?? giveUp()).forms;
      const empties = { whole: [], batch: given?.batch.filter(hasNoRows) ?? [], isUneven: given?.isUneven };
      return { ...column, forms: column.forms && unitedForms([column.forms, empties]) };
    }),
  });
}

/** A row has the one dtype that holds the values of all the batch's columns. */
export function watchRows(step: Step, frame: Frame): void {
  const terms = termsIn(step, frame);
  const forms = terms.map((term) => term.forms.flatMap(allOf).filter((form) => !hasNoRows(form)));
  const isText = (own: string[]): boolean => own.every((form) => /^(?:object|string)\//.test(form));
  const isTruth = (own: string[]): boolean => own.some((form) => partsOf(form).values === "bool");
  const owner = forms.some(isText) ? "frame" : forms.every(isTruth) ? "booleans" : "numbers";
  for (const term of terms) computed(step, `${owner}.apply(function, axis=1)`, term);
}

/** The values of a dict have one dtype, whichever of them are looked up. */
function lookUp(step: Step, frame: Frame, dict: Value): Stamp {
  const pairs = entries(step, dict);
  const values = pairs.map(([, value]) => value);
  const fractions = values.filter((value) => kindOf(value) === "float" && !traitsOf(value).whole);
  const typical = fractions.length > 0 ? fractions : values;
  const results = [...new Set(pairs.map(([key]) => kindOf(key)))].flatMap((key) =>
    typical.map((value) => computed(step, `x.map({${key}: v})`, termOf(step, frame), termOf(step, value))),
  );
  return inOrder([{ ...either(results), most: Math.max(0, ...values.map((value) => magnitudeOf(value))) }]);
}

export function mapping(step: Step, frame: Frame, call: CallSite): Stamp {
  const { name } = step;
  const given = call.args[0] ?? call.keywords.get("func") ?? call.keywords.get("arg") ?? giveUp();
  if (given.kind === "dict" && name === "map") return lookUp(step, frame, given);
  if (frame.form === "frame" && name === "apply" && isAlongRows(call, 1)) {
    watchRows(step, frame);
    return (result) => result;
  }
  const callee = frame.form === "frame" ? `frame.${name.replace("applymap", "map")}` : `x.${name}`;
  const terms = termsIn(step, frame).map((term) => computed(step, `${callee}(function)`, term));
  return keepingEmpties(terms);
}
