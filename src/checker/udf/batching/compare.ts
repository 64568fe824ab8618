/** Looks an operation up for every form that its operands may have, and notes where the answers differ. */
import type { Site } from "../../domain/context.js";
import type { Hazard } from "../../domain/hooks.js";
import { type Forms, unitedForms } from "../../domain/table.js";
import { allOf, always, hasNoRows, hasOnlyNulls, partsOf } from "./forms.js";
import { isMeasured, type Outcome, outcomeOf } from "./table.js";

/** One operation of a function's body. */
export interface Step extends Site {
  /** What messages call it. */
  name: string;
  /** Whether the function is given whole groups. Those are the same with a hint, though their dtypes may not be. */
  isGrouped: boolean;
  /** Whether the function may go on if it raises. */
  isGuarded: boolean;
  note(hazard: Hazard): void;
}

interface Trial extends Outcome {
  operands: string[];
}

const isLiteral = (form: string): boolean => form === "" || form.startsWith("=");

/** Returns undefined if one of the pairs was not measured. */
function trials(
  step: Step,
  signature: string,
  xs: readonly string[],
  ys: readonly string[],
): Trial[] | undefined {
  const all: Trial[] = [];
  for (const x of xs) {
    for (const y of ys) {
      if (!isLiteral(x) && !isLiteral(y) && hasNoRows(x) !== hasNoRows(y)) continue;
      const outcome = outcomeOf(step.env.run.target, signature, x, y);
      if (!outcome) return undefined;
      all.push({ ...outcome, operands: [x, y] });
    }
  }
  return all;
}

/** Names the circumstance in which a column has these forms. */
export function hazardOf(forms: readonly string[]): Hazard {
  const some = (pattern: RegExp): boolean => forms.some((form) => pattern.test(form));
  if (forms.some(hasNoRows)) return "empty";
  if (some(/^(?:Int|Float|boolean|NAType)/)) return "masked";
  if (forms.some(hasOnlyNulls) && !some(/^float\/\//)) return "nulls";
  if (some(/^object\/bool/)) return "boolean";
  return some(/^(?:np\.)?int|^=-?\d$/) && some(/^(?:np\.)?float|^=.*\.0$/) ? "widened" : "dtype";
}

/** A batch may raise where the whole frame does too, since that job has no result to keep. */
function disagree(whole: Trial, other: Trial, isBatch: boolean): boolean {
  return [...whole.answers].some((letter, at) => {
    const own = other.answers[at];
    return /\w/.test(letter) && own !== letter && own !== "." && (isBatch || own !== "-");
  });
}

function differenceIn(whole: readonly Trial[], batch: readonly Trial[]): Hazard | undefined {
  const distinct = [...new Map(whole.map((trial) => [trial.answers, trial])).values()];
  for (const first of distinct) {
    const other =
      batch.find((each) => disagree(first, each, true)) ??
      distinct.find((each) => disagree(first, each, false));
    if (other) return hazardOf([...first.operands, ...other.operands]);
  }
  return undefined;
}

/** The table's numbers are too plain to show that the digits of one width are not those of the other. */
function mixesWidths(forms: Forms): boolean {
  const holders = allOf(forms).map((form) => partsOf(form).values && partsOf(form).holder.toLowerCase());
  return holders.includes("float32") && holders.includes("float64");
}

/** A fact about the last operand's written rows may rule out the values that make a difference. */
function narrowed({ env }: Step, signature: string, { facts = [] }: Forms): string {
  const narrower = facts.map((fact) => `${signature} if ${fact}`);
  return narrower.find((each) => isMeasured(env.run.target, each)) ?? signature;
}

export function noteFor(step: Step, operands: readonly Forms[], hazard: Hazard): void {
  if (!step.isGrouped || operands.some(({ isUneven }) => isUneven)) step.note(hazard);
}

/** Returns the forms of the result, or undefined if they are not known. Each operand lists what it may be. */
export function compared(
  step: Step,
  signature: string,
  xs: readonly Forms[],
  ys: readonly Forms[] = [always("")],
): Forms | undefined {
  const pairs = xs.flatMap((x) => ys.map((y) => [x, y] as const));
  let isAnswered = false;
  const results = pairs.map(([x, y]): Forms | undefined => {
    // A single value that is the same in every batch is not in the table.
    if (signature.startsWith("value ") && !x.isUneven && !y.isUneven) {
      isAnswered = true;
      return always();
    }
    const own = narrowed(step, signature, y.whole[0] === "" ? x : y);
    const [whole, batch] = [trials(step, own, x.whole, y.whole), trials(step, own, x.batch, y.batch)];
    if (!whole || !batch) return undefined;
    isAnswered ||= whole.some(({ answers }) => /\w/.test(answers));
    if ([...whole, ...batch].some(({ isAcross }) => isAcross)) step.note("across");
    const forms = {
      whole: whole.flatMap((trial) => trial.results).filter((form) => !hasNoRows(form)),
      batch: batch.flatMap((trial) => trial.results),
      isUneven: x.isUneven === true || y.isUneven,
    };
    const hazard = differenceIn(whole, batch) ?? (mixesWidths(forms) ? "dtype" : undefined);
    // One bad value raises for its whole batch, and `pd.NA` raises another exception than NaN does.
    const isOwn = signature.startsWith("value ") && ![...x.batch, ...y.batch].includes("NAType//NA");
    if (step.isGuarded && !isOwn) noteFor(step, [x, y], "caught");
    if (hazard) noteFor(step, [x, y], hazard);
    return forms;
  });
  if (isAnswered && results.every((forms) => forms !== undefined)) return unitedForms(results);
  noteFor(step, [...xs, ...ys], "unmeasured");
  return undefined;
}
