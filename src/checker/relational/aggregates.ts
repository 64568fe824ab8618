/** The rules for aggregates and window functions that the measured table cannot hold. Where they may stand is checked elsewhere. */
import { arrayOf, type DataType, familyOf, sameType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, unlessRefused } from "../domain/modelling.js";
import type { FunctionCall } from "../domain/spark-expression.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { asInteger, constant, isUnknown } from "../domain/values.js";
import { anyNullable, castField } from "./coercion.js";
import { withField } from "./columns.js";
import { typeOf } from "./conversions.js";
import { applyMeasured, measuredResult } from "./measured-calls.js";
import type { Resolve } from "./naming.js";
import { writtenNumber } from "./literals.js";
import { callText, printed } from "./printing.js";
import { ofFields, type Rule } from "./rules.js";

/** Makes the rule of a function whose type is the same for any arguments, if it `takes` them. */
function always(type: DataType, takes: (args: readonly ResolvedColumn[]) => boolean, shown?: string): Rule {
  return (site, table, name, args) =>
    takes(args)
      ? withField(site, table, name, () => ({ type, nullable: false }), callText(shown ?? name, args))
      : giveUp();
}

const noArguments = (args: readonly ResolvedColumn[]): boolean => args.length === 0;

function isPositive(column: ResolvedColumn | undefined): boolean {
  return column !== undefined && typeOf(column) === "integer" && (asInteger(column.literal) ?? 0) > 0;
}

/** `lag` and `lead` cast their default to the type of the value. A fourth argument says whether they skip nulls. */
const offset: Rule = (site, table, name, [value = giveUp(), rows, otherwise]) => {
  const field = (): Field => {
    const own = known(value.field);
    if (rows && (typeOf(rows) !== "integer" || !rows.literal)) giveUp();
    const given = otherwise ? known(otherwise.field) : undefined;
    if (!given || given.type === "void") return { type: own.type, nullable: true };
    const isNumber = (type: DataType): boolean =>
      /^(?:byte|short|integer|long|float|double|decimal)$/.test(familyOf(type));
    const isCast = (isNumber(own.type) || own.type === "string") && isNumber(given.type);
    if (!isCast && !sameType(own.type, given.type)) giveUp();
    return {
      type: own.type,
      nullable: anyNullable([own, unlessRefused(() => castField(site, given, own.type))]),
    };
  };
  const text = printed`${name}(${value.text}, ${rows ? rows.text : "1"}, ${otherwise ? otherwise.text : "NULL"})`;
  return withField(site, table, name, field, text);
};

const nthValue: Rule = (site, table, name, [value = giveUp(), position, skipsNulls]) => {
  if (!position || !isPositive(position)) giveUp();
  const skips = skipsNulls ? known(asInteger(skipsNulls.literal)) === 1n : false;
  const text = printed`${callText(name, [value, position])}${skips ? " ignore nulls" : ""}`;
  return withField(site, table, name, () => ({ type: known(value.field).type, nullable: true }), text);
};

/** A percentile takes one fraction from 0 to 1, or an array of them, for which it gives an array. */
const percentile: Rule = (site, table, name, args) => {
  const [value, given, ...rest] = args;
  const isFraction = (each: ResolvedColumn): boolean => writtenNumber(each) >= 0 && writtenNumber(each) <= 1;
  const fractions = given?.items ?? (given ? [given] : []);
  if (!value || !given || fractions.length === 0 || !fractions.every(isFraction)) {
    return applyMeasured(site, table, name, args);
  }
  const half: ResolvedColumn = {
    ...given,
    field: { type: "double", nullable: false },
    literal: constant(0.5),
  };
  if (!given.items) return applyMeasured(site, table, name, [value, half, ...rest]);
  const { field, text } = isUnknown(value.field)
    ? giveUp(value.field)
    : measuredResult(site, name, [value, half, ...rest]);
  return withField(site, table, name, () => ({ ...field, type: arrayOf(field.type, false) }), text);
};

/** Resolves an aggregate that has `WITHIN GROUP (ORDER BY ...)`. */
export function resolveOrdered(
  site: Site,
  table: Table,
  { name, args, withinGroup = [], distinct }: FunctionCall,
  resolve: Resolve,
): ResolvedColumn {
  const [keys, values] = [withinGroup.map(resolve), args.map(resolve)];
  if (distinct) giveUp();
  if (/^(?:listagg|string_agg)$/.test(name)) {
    return { ...applyMeasured(site, table, name, values), text: undefined };
  }
  const isPercentile = /^percentile_(?:cont|disc)$/.test(name) && keys.length === 1 && values.length === 1;
  return isPercentile
    ? { ...percentile(site, table, "percentile", [...keys, ...values]), text: undefined }
    : giveUp();
}

/** The second argument is the error that is allowed, which Spark bounds and does not print. */
const approximateCount: Rule = (site, table, name, args) => {
  const error = args[1] ? writtenNumber(args[1]) : 0.05;
  return args.length < 3 && error > 0.001 && error <= 0.39
    ? applyMeasured(site, table, name, args.slice(0, 1))
    : giveUp();
};

export const aggregateRules: Record<string, Rule> = {
  approx_count_distinct: approximateCount,
  count: always("long", (args) => args.length > 0),
  grouping: always("byte", (args) => args.length === 1),
  grouping_id: always("long", () => true),
  // With a second argument, Spark may print an order.
  mode(site, table, name, args) {
    const result = applyMeasured(site, table, name, args);
    return args[1] && asInteger(args[1].literal) !== 0n ? { ...result, text: undefined } : result;
  },
  percentile,
  percentile_approx: percentile,
  approx_percentile: percentile,
  "product of": (site, table, _, args) =>
    ofFields(1, (__, value) => ({ ...castField(site, value, "double"), nullable: true }))(
      site,
      table,
      "product",
      args,
    ),
  row_number: always("integer", noArguments),
  rank: always("integer", noArguments, "RANK"),
  dense_rank: always("integer", noArguments, "DENSE_RANK"),
  percent_rank: always("double", noArguments, "PERCENT_RANK"),
  cume_dist: always("double", noArguments),
  ntile: always("integer", (args) => args.length === 1 && isPositive(args[0])),
  lag: offset,
  lead: offset,
  nth_value: nthValue,
};
