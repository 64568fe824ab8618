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
  functionCall,
  literalOf,
  reference,
  sortOrder,
} from "../../relational/build.js";
import { overloadFor } from "../../relational/measured-calls.js";
import { fromSql } from "../../relational/sql-expressions.js";
import { schemaIn } from "./types.js";
import { makeUdf } from "./udfs.js";

/** Builds a call of a function of the measured table, or with a `receiver` a call of a Column's method. */
export function measuredCall(call: CallSite, name: string, receiver?: Value): SparkExpression {
  const args = receiver ? [receiver, ...call.args] : call.args;
  if (call.keywords.size > 0) giveUp();
  const { isColumn } = known(overloadFor(`${receiver ? "x" : "F"}.${name}`, args));
  const trees = args.map((each, at) => (isColumn[at] ? columnOrName : columnOrLiteral)(call, each));
  return functionCall(call, name, trees);
}

/** Returns the arguments, or the items of the list that is the only one. */
export function spreadArguments(call: CallSite): readonly Value[] {
  const [first, second] = call.args;
  return first?.kind === "list" && !second ? items(call, first) : call.args;
}

/** Reads one condition of a `when`, with its value. */
export function branchOf(call: CallSite): CaseWhen["branches"][number] {
  const [condition, value, more] = call.args;
  if (!condition || !value || more || condition.kind === "constant") giveUp();
  return [columnOrName(call, condition), columnOrLiteral(call, value)];
}

type Builder = (call: CallSite, name: string) => SparkExpression;

const ofColumns: Builder = (call, name) => {
  if (call.keywords.size > 0) giveUp();
  const columns = spreadArguments(call).map((each) => columnOrName(call, each));
  return functionCall(call, name, columns);
};

const ofSeveral: Builder = (call, name) => (call.args.length > 1 ? ofColumns(call, name) : giveUp());
const ofOne: Builder = (call, name) => functionCall(call, name, [columnOrName(call, call.args[0])]);
const byName: Builder = (call) => reference(call, text(argumentsOf(call, "col").col));
const sortKey: Builder = (call, name) => sortOrder(call, columnOrName(call, call.args[0]), name);

const builders: Record<string, Builder> = {
  col: byName,
  column: byName,
  lit: (call) => literalOf(call, (call.args.length === 1 && call.args[0]) || giveUp()),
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
    if (call.keywords.size > 0 || asString(separator) === undefined) giveUp();
    const columns = parts.map((each) => columnOrName(call, each));
    return functionCall(call, name, [columnOrLiteral(call, separator), ...columns]);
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
  return columnValue(rowNamed(builders, name)?.(call, name) ?? measuredCall(call, name));
}
