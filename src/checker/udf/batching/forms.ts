/**
 * The forms that a column or a value may have. A form is `HOLDER/VALUES/NULL`: a dtype or a class, the kind of its
 * values, and what stands for a null. `float64/int/NaN` holds whole numbers and a null, `object//None` only nulls, and
 * `int64//` no rows. `=2` is one value for all rows.
 */
import { optionsOf } from "../../domain/choices.js";
import {
  classOf,
  isFloatClass,
  isIntegerClass,
  isMissing,
  isNaNValue,
  traitsOf,
} from "../../domain/samples.js";
import { type Forms, type Rows, type TableColumn, unitedForms } from "../../domain/table.js";
import { asNumber, isNone, isUnknown, type Value } from "../../domain/values.js";
import { lastName } from "../../domain/words.js";
import { isFloat, isInteger, isMasked, isTime } from "../../dtypes/pandas.js";
import { allLiterals } from "./table.js";

export function partsOf(form: string): { holder: string; values: string; missing: string } {
  const [holder = "", values = "", missing = ""] = form.split("/");
  return { holder, values, missing };
}

export const hasNoRows = (form: string): boolean => form.endsWith("//");
export const hasOnlyNulls = (form: string): boolean => /\/\/./.test(form);
export const isWholeFloat = (form: string): boolean => /^float64\/(?:int|signed|)\//i.test(form);
export const allOf = ({ whole, batch }: Forms): string[] => [...new Set([...whole, ...batch])];
export const always = (...forms: string[]): Forms => ({ whole: forms, batch: forms });

/** Adds the forms that a column has in a batch with no rows. */
export function orEmpty(forms: Forms): Forms {
  const empty = forms.batch.map((form) => `${partsOf(form).holder}//`);
  return { ...forms, batch: [...new Set([...forms.batch, ...empty])] };
}

/** Whether a value's class, or what stands for its null, depends on the batch that it is from. */
export function isUneven(value: Value): boolean {
  const { widens, unsettled, masked } = traitsOf(...optionsOf(value));
  return widens ?? unsettled ?? masked ?? false;
}

const kinds: [classes: RegExp, kind: string][] = [
  [/^(?:np\.)?int/, "int"],
  [/^(?:np\.)?float/, "float"],
  [/bool$/, "bool"],
  [/^(?:datetime|Timestamp)$/, "time"],
  [/^timedelta$/i, "span"],
  [/^(?:array|tuple|dict|Row)$/, "list"],
];

export function kindOf(sample: Value): string {
  const name = classOf(sample) ?? "?";
  return kinds.find(([classes]) => classes.test(name))?.[1] ?? name;
}

export const nullName = (value: Value): string =>
  value.kind === "ref" ? lastName(value.name) : isNone(value) ? "None" : "NaN";

/** Returns the forms of a column that Spark hands over, or that is filled with one value. */
export function plainForms(dtype: string, sample: Value, isMaskable = false): Forms {
  const holder = dtype.replace(/\[\w+\]$/, "");
  if (isMissing(sample)) return always(`${holder}//${nullName(sample)}`);
  const { someNull, widens, unsettled } = traitsOf(sample);
  const solid = `${holder}/${kindOf(sample)}/`;
  if (!someNull && !widens && !unsettled) return always(solid);
  if (isMasked(dtype) || (!isInteger(dtype) && dtype !== "bool")) {
    const missing = isMasked(dtype) ? "NA" : isFloat(dtype) ? "NaN" : isTime(dtype) ? "NaT" : "None";
    return always(solid, ...(someNull ? [solid + missing] : []), ...(unsettled ? ["int64/int/"] : []));
  }
  const wide = dtype === "bool" ? "object/bool/" : "float64/int/";
  const whole = [solid, someNull ? wide + (dtype === "bool" ? "None" : "NaN") : wide];
  const batch = isMaskable && dtype !== "bool" ? [solid, `${dtype.replace("i", "I")}/int/NA`] : whole;
  return { whole, batch, isUneven: true };
}

export function formsOf({ forms, dtype, samples }: TableColumn, rows: Rows): Forms {
  if (forms) return forms;
  const each = samples.flatMap(optionsOf).map((sample) => plainForms(isUnknown(dtype) ? "?" : dtype, sample));
  return rows.least > 0 ? unitedForms(each) : orEmpty(unitedForms(each));
}

/** Returns the literal of the table that a constant acts as. */
function literalOf(value: Value): string | undefined {
  if (isNone(value) || isNaNValue(value)) return isNone(value) ? "=None" : "=nan";
  if (value.kind === "constant" && typeof value.value === "boolean") return value.value ? "=True" : "=False";
  const number = Number(asNumber(value));
  if (Number.isNaN(number)) return undefined;
  if (number === 1 && classOf(value) === "int") return "=1";
  if (!Number.isInteger(number)) return Math.fround(number) === number ? "=2.5" : "=0.1";
  return `=${2 * Math.sign(number)}${classOf(value) === "float" ? ".0" : ""}`;
}

/** Lists the literals that a value may act as. Those of one item are the same value, as different batches hold it. */
export function literalsOf(value: Value): Forms[] {
  return optionsOf(value).flatMap((each): Forms[] => {
    const written = literalOf(each);
    if (written) return [always(written)];
    if (isUnknown(each)) return allLiterals().map((literal) => always(literal));
    const name = classOf(each);
    const nulls = traitsOf(each).someNull && name !== "str" ? [always("=nan")] : [];
    if (kindOf(each) === "bool") return [always("=True"), always("=False")];
    if (!isIntegerClass(name) && !isFloatClass(name)) return [always(`=${kindOf(each)}`), ...nulls];
    const suffixes = isUneven(each) ? ["", ".0"] : isFloatClass(name) ? [".0"] : [""];
    const wholes = ["=2", "=0", "=-2"].map((number) => always(...suffixes.map((suffix) => number + suffix)));
    const fractions = isFloatClass(name) ? [always("=0.1")] : [];
    return [...wholes, ...fractions, ...nulls].map((forms) => ({ ...forms, isUneven: isUneven(each) }));
  });
}

/** Lists what a single value may be, each in the forms that different batches give it. */
export function singlesOf(value: Value): Forms[] {
  const { masked } = traitsOf(...optionsOf(value));
  return optionsOf(value).flatMap((each): Forms[] => {
    if (masked && isMissing(each)) return [{ whole: ["float//NaN"], batch: ["NAType//NA"], isUneven: true }];
    if (isNaNValue(each)) return [always("float//NaN")];
    const [name = "", kind] = [classOf(each), kindOf(each)];
    if (each.kind !== "scalar" || !/^(?:int|float)$/.test(kind)) return literalsOf(each);
    const { widens, unsettled, someNull } = traitsOf(each);
    const [integer, float] = name.startsWith("np.") ? ["np.int64", "np.float64"] : ["int", "float"];
    const other = (widens ?? unsettled) ? [`${kind === "int" ? float : integer}/int/`] : [];
    const own = { ...always(`${name}/${kind}/`, ...other), isUneven: other.length > 0 };
    return someNull ? [own, always("float//NaN")] : [own];
  });
}
