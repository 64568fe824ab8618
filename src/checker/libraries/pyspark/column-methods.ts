/** Spark's Column. Its methods and operators only build a tree, which a frame resolves later. */
import type { CallSite, Site } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { argumentsOf, attempt, giveUp, rowNamed, text } from "../../domain/modelling.js";
import type { ObjectModel } from "../../domain/protocol.js";
import type { CaseWhen, SparkExpression } from "../../domain/spark-expression.js";
import { type ColumnExpression, constant, isUnknown, type Value } from "../../domain/values.js";
import { entryFor, isFrameAttribute } from "../../dtypes/measured.js";
import {
  columnOrLiteral,
  columnValue,
  functionCall,
  opaqueExpression,
  sortOrder,
  treeOrOpaque,
} from "../../relational/build.js";
import { mirrored } from "../../relational/compute.js";
import { operatorSignature } from "../../relational/measured-calls.js";
import { reasonFor } from "../common/unmodelled.js";
import { branchOf, measuredCall, spreadArguments } from "./functions.js";
import { schemaIn } from "./types.js";
import { over } from "./windows.js";

/** Gives the Column that `build` makes of a call. If that gives up, the result is a Column whose content is unknown. */
export function columnOrOpaque(call: CallSite, what: string, build: () => Value): Value {
  const result = call.partial ? undefined : attempt(build);
  if (result && !isUnknown(result)) return result;
  python(call).readArguments(call);
  return columnValue(opaqueExpression(call, reasonFor(call, what, result)));
}

/** One of the operands is a Column. Python asks that one, so with the other first they may change places. */
function operatorCall(site: Site, operator: string, left: Value, right?: Value): SparkExpression {
  const swapped =
    left.kind === "expression"
      ? undefined
      : (mirrored[operator] ?? (/^[+*&|]$/.test(operator) ? operator : undefined));
  if (swapped && right) return operatorCall(site, swapped, right, left);
  const operands = right ? [left, right] : [left];
  if (!entryFor("spark", site.env.run.target, operatorSignature(operator, operands.length))) giveUp();
  const name = { "==": "=", "&": "and", "|": "or", "~": "not" }[operator] ?? operator;
  return functionCall(
    site,
    name,
    operands.map((each) => columnOrLiteral(site, each)),
  );
}

/** `args` are the call's arguments, all of them by position. */
type Builder = (column: ColumnExpression, call: CallSite, ...args: Value[]) => SparkExpression;

function taking(count: number, build: Builder): Builder {
  return (column, call, ...args) =>
    args.length === count && call.keywords.size === 0 ? build(column, call, ...args) : giveUp();
}

const alias = taking(1, ({ tree: operand }, { at }, name) => {
  return { kind: "alias", at, operand, name: isUnknown(name) ? name : text(name) };
});
const getMember = taking(1, ({ tree }, { at }, key) => ({ kind: "member", at, operand: tree, key }));
const cast: Builder = ({ tree }, call) => {
  const type = schemaIn(call, argumentsOf(call, "dataType").dataType);
  return { kind: "cast", at: call.at, operand: tree, type };
};

/** Adds to a `when` that has no `otherwise` yet. */
function extended({ tree }: ColumnExpression, { at }: Site, more: CaseWhen["branches"]): CaseWhen {
  if (tree.kind !== "when" || tree.otherwise) giveUp();
  return { kind: "when", at, branches: [...tree.branches, ...more] };
}

/** These methods build nodes of their own. Any other is a row of the measured table. */
const builders: Record<string, Builder> = {
  alias,
  name: alias,
  over: ({ tree }, call) => over(call, tree),
  cast,
  astype: cast,
  getField: getMember,
  getItem: getMember,
  when: taking(2, (column, call) => extended(column, call, [branchOf(call)])),
  otherwise: taking(1, (column, call, value) => {
    return { ...extended(column, call, []), otherwise: columnOrLiteral(call, value) };
  }),
  between: taking(2, (column, call, low, high) =>
    functionCall(call, "and", [
      operatorCall(call, ">=", column, low),
      operatorCall(call, "<=", column, high),
    ]),
  ),
  isin({ tree }, call) {
    const values = spreadArguments(call);
    if (call.keywords.size > 0) giveUp();
    return functionCall(call, "in", [tree, ...values.map((each) => columnOrLiteral(call, each))]);
  },
};

function methodCall(column: ColumnExpression, name: string, call: CallSite): SparkExpression {
  if (/^(?:asc|desc)(?:_nulls_(?:first|last))?$/.test(name)) return sortOrder(call, column.tree, name);
  const builder = rowNamed(builders, name);
  return builder?.(column, call, ...call.args) ?? measuredCall(call, name, column);
}

export const columnModel: ObjectModel<ColumnExpression> = {
  attribute: ({ at }, column, name) =>
    name.startsWith("_") || isFrameAttribute("spark", `Column.${name}`)
      ? { kind: "method", receiver: column, name }
      : columnValue({ kind: "member", at, operand: column.tree, key: constant(name) }),
  item: ({ at }, { tree }, key) => columnValue({ kind: "member", at, operand: tree, key }),
  // Any method of a Column gives a Column, and changes nothing.
  method: (column, name, call) =>
    columnOrOpaque(call, `\`${name}\``, () => columnValue(methodCall(column, name, call))),
  operator(site, operator, left, right) {
    if (right?.kind === "frame") return undefined;
    const build = (): SparkExpression => operatorCall(site, operator, left, right);
    return columnValue(treeOrOpaque(site, "hint2schema does not model this operation", build));
  },
};
