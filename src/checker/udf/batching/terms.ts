/** The operands of an operation on a batch, column by column, and the columns that it gives. */
import { giveUp, entries, known, tableOf } from "../../domain/modelling.js";
import { keyOf } from "../../domain/keys.js";
import { isFloatClass, isIntegerClass } from "../../domain/samples.js";
import { type Forms, type Rows, type Table, type TableColumn, unitedForms } from "../../domain/table.js";
import { type Frame, isUnknown, type Value } from "../../domain/values.js";
import { isRecord, recordFields } from "../../libraries/pandas/records.js";
import { withTraits } from "../../libraries/pandas/traits.js";
import { compared, type Step } from "./compare.js";
import { allOf, always, formsOf, hasNoRows, isWholeFloat, literalsOf, orEmpty, partsOf } from "./forms.js";
import { magnitudeAfter, magnitudeOf, requireRoom } from "./magnitudes.js";

/** A column, or one value for all rows. */
export interface Term {
  /** A column has one item here, a value one for each literal that it may act as, and an unknown result none. */
  forms: readonly Forms[];
  /** No integer in it is further from zero. */
  most: number;
}

/** Gives the columns of a result their forms. */
export type Stamp = (result: Table) => Table;

export function columnTerm(column: TableColumn, rows: Rows): Term {
  const holder = isUnknown(column.dtype) ? undefined : column.dtype;
  const most = Math.max(0, ...column.samples.map((sample) => magnitudeOf(sample, holder)));
  return { forms: [formsOf(column, rows)], most };
}

/** Stands for a frame where only the number of its rows matters. */
export function lengthTerm(step: Step, frame: Frame): Term {
  const forms = always("int64/int/");
  return { forms: [tableOf(step, frame).rows.least > 0 || step.isGrouped ? forms : orEmpty(forms)], most: 0 };
}

export function termsIn(step: Step, frame: Frame): Term[] {
  const { columns, rows } = tableOf(step, frame);
  return columns.map((column) => columnTerm(column, rows));
}

/** Reads a series, an array or a single value. */
export function termOf(step: Step, value: Value): Term {
  if (value.kind === "frame") return value.form === "frame" ? giveUp() : known(termsIn(step, value)[0]);
  return isUnknown(value) && value.library
    ? giveUp()
    : { forms: literalsOf(value), most: magnitudeOf(value) };
}

/** Returns what a dict has for each column of a frame. Any other value is for all of them. */
export function byColumn(step: Step, frame: Frame, value: Value): (Value | undefined)[] {
  const { columns } = tableOf(step, frame);
  const isKeyed = frame.form === "frame" && (value.kind === "dict" || isRecord(value));
  const pairs = !isKeyed ? undefined : isRecord(value) ? recordFields(step, value) : entries(step, value);
  return columns.map(({ label }) =>
    pairs ? pairs.find(([key]) => keyOf(key) === keyOf(label))?.[1] : value,
  );
}

/** Returns the operand that each column of `frame` meets, or undefined for one that is left alone. */
export function partnersOf(step: Step, frame: Frame, value: Value): (Term | undefined)[] {
  if (value.kind === "frame" && value.form === "frame") return termsIn(step, value);
  if (value.kind === "frame" && frame.form === "frame") giveUp();
  return byColumn(step, frame, value).map((each) => each && termOf(step, each));
}

export function computed(step: Step, signature: string, x: Term, y?: Term): Term {
  const forms = compared(step, signature, x.forms, y?.forms);
  if (!forms) return { forms: [], most: Infinity };
  for (const { forms: given, most } of y ? [x, y] : [x]) {
    for (const each of given) requireRoom(step, each, most);
  }
  return { forms: [forms], most: magnitudeAfter(step, y ? [x.most, y.most] : [x.most], forms) };
}

export function either(terms: readonly Term[]): Term {
  const isKnown = terms.every(({ forms }) => forms.length > 0);
  const forms = isKnown ? [unitedForms(terms.flatMap((term) => term.forms))] : [];
  return { forms, most: Math.max(0, ...terms.map(({ most }) => most)) };
}

/** A result that is made of plain values alone has no rows where its mask has none. */
export function alongside(term: Term, mask: Term): Term {
  const mayBeEmpty = ({ forms }: Term): boolean => forms.some(({ batch }) => batch.some(hasNoRows));
  return mayBeEmpty(mask) && !mayBeEmpty(term) ? { ...term, forms: term.forms.map(orEmpty) } : term;
}

/** Whether these are integers in some batches and floats in others. */
export function mixesNumbers(forms: Forms): boolean {
  const holders = allOf(forms).flatMap((form) => (partsOf(form).values ? partsOf(form).holder : []));
  return [/^(?:np\.)?int/i, /^(?:np\.)?float/i].every((kind) => holders.some((holder) => kind.test(holder)));
}

/** Tells the model of single values what the table has found. */
export function informed(sample: Value, { forms: [forms], most }: Term): Value {
  if (sample.kind !== "scalar") return sample;
  const all = forms ? allOf(forms) : [];
  const hasNulls = all.some((form) => partsOf(form).missing);
  const isInteger = isIntegerClass(sample.of);
  if (!isInteger && !isFloatClass(sample.of)) {
    return hasNulls ? withTraits(sample, { someNull: true }) : sample;
  }
  if (!forms || !mixesNumbers(forms) || sample.traits?.widens) {
    return isInteger || sample.traits?.unsettled ? withTraits(sample, { most }) : sample;
  }
  const widens = isInteger && hasNulls && all.every((form) => !/^float/i.test(form) || isWholeFloat(form));
  return withTraits(sample, {
    most,
    ...(widens && !sample.traits?.unsettled ? { widens, someNull: true } : { unsettled: true }),
  });
}

export function stamped(column: TableColumn, term: Term): TableColumn {
  return { ...column, forms: term.forms[0], samples: column.samples.map((sample) => informed(sample, term)) };
}

/** Makes the stamp for a result that has a column for each of these terms. One that is undefined is left as it is. */
export function inOrder(terms: readonly (Term | undefined)[]): Stamp {
  return (result) => {
    if (result.columns.length !== terms.length) giveUp();
    const columns = result.columns.map((column, at) => (terms[at] ? stamped(column, terms[at]) : column));
    return { ...result, columns };
  };
}
