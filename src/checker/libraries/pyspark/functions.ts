/** `pyspark.sql.functions`. Most are rows of the measured table, and any other is a row in the table at the end. */
import { asNullable } from "../../../schema/types.js";
import type { CallSite } from "../../domain/context.js";
import { argumentsOf, giveUp, items, known, rowNamed, text } from "../../domain/modelling.js";
import type { CaseWhen, SparkExpression } from "../../domain/spark-expression.js";
import { asString, none, type Value } from "../../domain/values.js";
import {
  columnOrLiteral,
  columnOrName,
  columnValue,
  fromSql,
  functionCall,
  reference,
} from "../../relational/build.js";
import { fitsLiteral, overloadsOf } from "../../relational/measured-calls.js";
import { schemaIn } from "./types.js";
import { makeUdf } from "./udfs.js";

/** A call of a function or method of the measured table. A method's Column is the first of `args`. */
export function measuredCall(
  call: CallSite,
  name: string,
  form: "function" | "method",
  args = call.args,
): SparkExpression {
  const isColumn = (each: Value): boolean =>
    each.kind === "expression" || each.kind === "unknown" || asString(each) !== undefined;
  const { parameters } = known(
    (call.keywords.size > 0 ? [] : overloadsOf(name, form)).find(
      ({ parameters: all }) =>
        all.length === args.length &&
        args.every((each, at) => (all[at] === "column" ? isColumn(each) : fitsLiteral(all[at], each))),
    ),
  );
  return functionCall(
    call,
    name,
    ...args.map((each, at) => (parameters[at] === "column" ? columnOrName : columnOrLiteral)(call, each)),
  );
}

/** One condition of a `when`, with its value. */
export function branchOf(call: CallSite): CaseWhen["branches"][number] {
  const [condition, value, more] = call.args;
  if (!condition || !value || more || condition.kind === "constant") giveUp();
  return [columnOrName(call, condition), columnOrLiteral(call, value)];
}

type Builder = (call: CallSite, name: string) => SparkExpression;

/** It takes columns, or one list of them. */
const ofColumns: Builder = (call, name) => {
  const [first, second] = call.args;
  const all =
    call.keywords.size > 0 ? giveUp() : first?.kind === "list" && !second ? items(call, first) : call.args;
  return functionCall(call, name, ...all.map((each) => columnOrName(call, each)));
};

const ofSeveral: Builder = (call, name) => (call.args.length > 1 ? ofColumns(call, name) : giveUp());
const ofOne: Builder = (call, name) => functionCall(call, name, columnOrName(call, call.args[0]));
const byName: Builder = (call) => reference(call, text(argumentsOf(call, "col").col));
/** The direction of a sort changes no type. */
const sortKey: Builder = (call) => columnOrName(call, call.args[0]);

const builders: Record<string, Builder> = {
  col: byName,
  column: byName,
  lit: (call) => columnOrLiteral(call, (call.args.length === 1 && call.args[0]) || giveUp()),
  expr: (call) => fromSql(call, text(call.args[0])),
  asc: sortKey,
  desc: sortKey,
  when: (call) => ({ kind: "when", at: call.at, branches: [branchOf(call)] }),
  coalesce: ofSeveral,
  concat: ofSeveral,
  greatest: ofSeveral,
  least: ofSeveral,
  array: ofColumns,
  struct: ofColumns,
  explode: ofOne,
  explode_outer: ofOne,
  concat_ws(call, name) {
    const [separator = none, ...parts] = call.args;
    if (call.keywords.size > 0 || !fitsLiteral("str", separator)) giveUp();
    return functionCall(
      call,
      name,
      columnOrLiteral(call, separator),
      ...parts.map((each) => columnOrName(call, each)),
    );
  },
  from_json(call, name) {
    const operand = columnOrName(call, call.args[0]);
    const type = asNullable(schemaIn(call, call.args[1] ?? call.keywords.get("schema")));
    return { kind: "parse", at: call.at, name, operand, type };
  },
};

export function sparkFunction(name: string, call: CallSite): Value {
  if (name === "broadcast") return call.args[0] ?? none;
  if (name === "udf" || name === "pandas_udf") return makeUdf(call, name === "pandas_udf");
  return columnValue(rowNamed(builders, name)?.(call, name) ?? measuredCall(call, name, "function"));
}
