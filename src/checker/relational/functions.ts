/** The functions whose result is not one row of the measured table. A new one is a row in the table at the end. */
import { arrayOf, familyOf, fieldOf, sameType, structOf } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, text, unknownAt } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { asString, constant, isUnknown } from "../domain/values.js";
import { typeInDdl } from "../dtypes/ddl.js";
import { resolveCast } from "./casts.js";
import { unnamed, unresolved, withField } from "./columns.js";
import { typeOf } from "./conversions.js";
import { applyMeasured } from "./measured-calls.js";

type Rule = (site: Site, table: Table, name: string, args: readonly ResolvedColumn[]) => ResolvedColumn;

function unknownForTypes(site: Site, table: Table, name: string): ResolvedColumn {
  return unresolved(
    table,
    unknownAt(site, `hint2schema does not know what \`${name}\` gives for these types`),
  );
}

/** Of three or more values, Spark finds the common type pair by pair, unless strings are among other types. */
export function applyPairwise(
  site: Site,
  table: Table,
  signature: string,
  name: string,
  columns: readonly ResolvedColumn[],
): ResolvedColumn {
  const types = columns.map((each) => typeOf(each) ?? "void").filter((type) => type !== "void");
  if (columns.length > 2 && types.includes("string") && types.some((type) => type !== "string")) {
    return unknownForTypes(site, table, name);
  }
  const result = columns.reduce((all, each) => applyMeasured(site, table, signature, name, [all, each]));
  return columns.length > 2 ? unnamed(site, result, undefined) : result;
}

function arrayType(columns: readonly ResolvedColumn[]): Field["type"] {
  const fields = columns.map(({ field }) => known(field));
  const { type } = known(fields[0]);
  if (!fields.every((field) => sameType(field.type, type))) giveUp();
  const containsNull = fields.some(({ nullable }) => known(nullable));
  return arrayOf(type, containsNull);
}

/** Returns the name that `struct` gives the field for this column, unless it numbers the field. */
function fieldName(site: Site, { label, named, part, text: printed }: ResolvedColumn): string | undefined {
  if (part?.of === "map" && !targetSupports(site, "structNamesFromKeys")) return undefined;
  if (named) return printed?.startsWith("CAST(") ? giveUp() : text(label);
  return targetSupports(site, "structNamesFromMembers") ? part?.name : undefined;
}

function structType(site: Site, columns: readonly ResolvedColumn[]): Field["type"] {
  return structOf(
    columns.map((column, position) => {
      const { type, nullable, metadata = {} } = known(column.field);
      return { ...fieldOf(fieldName(site, column) ?? `col${position + 1}`, type, known(nullable)), metadata };
    }),
  );
}

const variadic: Rule = (site, table, name, args) => applyPairwise(site, table, `F.${name}(x, y)`, name, args);

const explode: Rule = (site, table, name, [source]) => {
  const { type } = known(source?.field);
  if (typeof type === "string" || type.type !== "array") return giveUp();
  const field = { type: type.elementType, nullable: type.containsNull || name === "explode_outer" };
  return { ...withField(site, table, name, () => field), label: constant("col"), changesRows: true };
};

const concatWithSeparator: Rule = (site, table, name, [separator, ...parts]) => {
  const all = parts.map((part) =>
    applyMeasured(site, table, "F.concat_ws(str, x)", name, [part], [known(separator?.literal)]),
  );
  const result = all.find(({ field }) => isUnknown(field)) ?? known(all[0]);
  return unnamed(site, result, all.length === 1 ? all[0]?.text : undefined);
};

/** `isin` is null when any of its comparisons is, as long as none of them needs a cast. */
const isIn: Rule = (site, table, _, [tested = giveUp(), ...values]) => {
  const { type } = known(tested.field);
  const areTexts = values.every(({ literal }) => asString(literal) !== undefined);
  if (!/^(?:string|byte|short|integer|long)$/.test(familyOf(type)) || (type === "string") !== areTexts) {
    return unknownForTypes(site, table, "isin");
  }
  const tests = values.map((value) => applyMeasured(site, table, "x == y", "==", [tested, value]));
  const result = tests.reduce((all, each) => applyMeasured(site, table, "x | y", "|", [all, each]));
  return unnamed(site, result, undefined);
};

export const functionRules: Record<string, Rule> = {
  coalesce: variadic,
  concat: variadic,
  greatest: variadic,
  least: variadic,
  concat_ws: concatWithSeparator,
  isin: isIn,
  // This is a cast in SQL text whose type has not been parsed yet.
  CAST: (site, table, _, [from, to]) =>
    resolveCast(site, table, known(from), typeInDdl(site, known(to?.literal))),
  explode,
  explode_outer: explode,
  array: (site, table, name, args) =>
    withField(site, table, name, () => ({ type: arrayType(args), nullable: false })),
  struct: (site, table, name, args) =>
    withField(site, table, name, () => ({ type: structType(site, args), nullable: false })),
};
