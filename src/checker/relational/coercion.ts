/** Spark's rules for changing types: which casts it allows, which can give a null, and what type several values share. */
import { intervalUnits } from "../../schema/atomic-types.js";
import {
  arrayOf,
  type DataType,
  decimalOf,
  digitsOf,
  familyOf,
  fieldOf,
  isStruct,
  mapOf,
  sameType,
  structOf,
} from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, refuse } from "../domain/modelling.js";
import type { Field } from "../domain/table.js";
import { isUnknown } from "../domain/values.js";
import { argumentKind, outcomeForTypes } from "../dtypes/functions.js";
import { kindOfType } from "../dtypes/measured.js";
import { isOn, sameName } from "../dtypes/settings.js";
import { alwaysFits, asDecimal, type Digits } from "./decimals.js";

/** Returns the name of a cast in the measured table. */
export const castName = (to: DataType, form = "cast"): string => `${form} ${argumentKind(to)}`;

/** Lists the parts of an array, a map or a struct, each with whether it can be null. */
function partsOf(type: DataType): (readonly [DataType, boolean])[] {
  if (typeof type === "string" || type.type === "udt") return giveUp();
  if (type.type === "struct") return type.fields.map((field) => [field.type, field.nullable]);
  if (type.type === "array") return [[type.elementType, type.containsNull]];
  return [
    [type.keyType, false],
    [type.valueType, type.valueContainsNull],
  ];
}

/** Whether a cast can give a null for a value that is not one. Gives up on a cast that Spark may refuse. */
function losesValues(site: Site, from: DataType, to: DataType): boolean {
  if (from === "void" || sameType(from, to)) return false;
  const digits = digitsOf(to);
  if (digits && digitsOf(from)) return !alwaysFits(from, digits);
  if (typeof to !== "string") {
    const [given, wanted] = [partsOf(from), partsOf(to)];
    if (familyOf(from) !== to.type || given.length !== wanted.length) giveUp();
    for (const [at, [type, nullable]] of given.entries()) {
      const [wantedType, mayBeNull] = known(wanted[at]);
      if ((losesValues(site, type, wantedType) || nullable) && !mayBeNull) giveUp();
    }
    return false;
  }
  const [outcome, nulls = ""] = outcomeForTypes(site, castName(to), from).split("|");
  if (outcome === "raises") {
    refuse(site, `\`cast\` does not apply to ${kindOfType(from)} on ${site.env.run.target}`);
  }
  if (outcome === "unknown" || (nulls === "?" && !digits)) giveUp();
  return digits ? !alwaysFits(from, digits) : nulls.startsWith("1");
}

export function castField(site: Site, { type, nullable }: Field, to: DataType): Field {
  return { type: to, nullable: losesValues(site, type, to) || nullable };
}

/** Past 38 digits, Spark 4 gives up decimal places, and earlier releases the digits before the point. */
export function widerDecimal(site: Site, [p1, s1]: Digits, [p2, s2]: Digits): Digits {
  const [before, scale] = [Math.max(p1 - s1, p2 - s2), Math.max(s1, s2)];
  if (before + scale <= 38) return [before + scale, scale];
  return [38, targetSupports(site, "keepsIntegralDigits") ? 38 - before : scale];
}

function widerComplexType(site: Site, a: DataType, b: DataType, strings: boolean): DataType | undefined {
  if (typeof a === "string" || familyOf(b) !== a.type) return undefined;
  const [left, right] = [partsOf(a), partsOf(b)];
  const names = (type: DataType): string[] => (isStruct(type) ? type.fields.map(({ name }) => name) : []);
  const hasSameNames = names(a).every((name, at) => sameName(site, name, names(b)[at] ?? ""));
  if (left.length !== right.length || !hasSameNames) return undefined;
  const parts = [];
  for (const [at, [own, ownNulls]] of left.entries()) {
    const [other, otherNulls] = known(right[at]);
    const type = widerType(site, own, other, strings);
    if (!type) return undefined;
    const isLossy = losesValues(site, own, type) || losesValues(site, other, type);
    parts.push(fieldOf(names(a)[at] ?? "", type, ownNulls || otherNulls || isLossy));
  }
  const [first, second] = parts;
  if (a.type === "struct" || !first) return structOf(parts);
  if (!second) return arrayOf(first.type, first.nullable);
  return first.nullable ? undefined : mapOf(first.type, second.type, second.nullable);
}

/** Returns the type that two values are both cast to, if there is one. Without `strings`, a string fits only strings. */
export function widerType(site: Site, a: DataType, b: DataType, strings = true): DataType | undefined {
  if (sameType(a, b) || b === "void") return a;
  if (a === "void") return b;
  if (typeof a !== "string" || typeof b !== "string") return widerComplexType(site, a, b, strings);
  const units = Object.values(intervalUnits).find((all) =>
    [a, b].every((each) => all.includes(each.split(" ")[1] ?? "")),
  );
  if (units) {
    const [first, ...rest] = units.filter((unit) => a.includes(unit) || b.includes(unit));
    return `interval ${first} to ${rest.at(-1)}`;
  }
  const [type = ""] = outcomeForTypes(site, strings ? "coalesce" : "greatest", a, b).split("|");
  if (type === "raises") return undefined;
  if (asDecimal(a) && asDecimal(b) && (digitsOf(a) ?? digitsOf(b))) {
    return decimalOf(...widerDecimal(site, known(asDecimal(a)), known(asDecimal(b))));
  }
  if (!type.startsWith('"')) giveUp();
  return type === '"$0"' ? a : type === '"$1"' ? b : (JSON.parse(type) as DataType);
}

/** Casts values to the type that they share. `what` is the function or clause that needs one, for the message. */
export function commonFields(site: Site, what: string, fields: readonly Field[], strings = true): Field[] {
  const types = fields.map(({ type }) => type);
  // Without ANSI rules, Spark looks at the strings first, because any plain type can become one.
  const isText = (type: DataType): boolean =>
    typeof type === "string" ? type === "string" : type.type === "array" && isText(type.elementType);
  const startsWithText = strings && types.length > 2 && !isOn(site, "ansi");
  const ordered = startsWithText
    ? [...types.filter(isText), ...types.filter((type) => !isText(type))]
    : types;
  const common = ordered.reduce(
    (all, each) =>
      widerType(site, all, each, strings) ??
      refuse(
        site,
        `${what} does not apply to ${kindOfType(all)} and ${kindOfType(each)} on ${site.env.run.target}`,
      ),
  );
  return fields.map((field) => castField(site, field, common));
}

/** Whether any of the fields can be null. */
export function anyNullable(fields: readonly Field[]): Field["nullable"] {
  return (
    fields.some(({ nullable }) => nullable === true) ||
    (fields.map(({ nullable }) => nullable).find(isUnknown) ?? false)
  );
}

export function allNullable(fields: readonly Field[]): Field["nullable"] {
  return (
    fields.every(({ nullable }) => nullable !== false) &&
    (fields.map(({ nullable }) => nullable).find(isUnknown) ?? true)
  );
}

/** Returns the type of a column of `VALUES` or `UNPIVOT`. ANSI rules do not apply to those, so integers fit in a float. */
export function commonColumnType(site: Site, what: string, fields: readonly Field[]): DataType {
  const { type } = known(commonFields(site, what, fields, false)[0]);
  return type === "double" && !fields.some((field) => /^(?:double|decimal)$/.test(familyOf(field.type)))
    ? "float"
    : type;
}
