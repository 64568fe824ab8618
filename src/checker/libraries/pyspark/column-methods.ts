/** Spark's Column. Its methods and operators only build a tree, which a frame resolves later. */
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { argumentsOf, attempt, giveUp, integerOf, known, rowNamed, text } from "../../domain/modelling.js";
import type { ObjectModel } from "../../domain/protocol.js";
import type { CaseWhen, SparkExpression } from "../../domain/spark-expression.js";
import { type ColumnExpression, constant, isUnknown, type Value } from "../../domain/values.js";
import { pythonFunction } from "../../dtypes/functions.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import {
  columnOrLiteral,
  columnValue,
  functionCall,
  opaqueExpression,
  sortOrder,
  treeOrOpaque,
} from "../../relational/build.js";
import { mirrored } from "../../relational/compute.js";
import { reasonFor } from "../common/unmodelled.js";
import { branchOf, spreadArguments } from "./functions.js";
import { measuredCall } from "./measured-functions.js";
import { jsonOf, schemaIn } from "./types.js";
import { over } from "./windows.js";

/** Gives the Column that `build` makes of a call. If that gives up, the result is a Column whose content is unknown. */
export function columnOrOpaque(call: CallSite, what: string, build: () => Value): Value {
  const result = call.partial ? undefined : attempt(build);
  if (result && !isUnknown(result)) return result;
  python(call).readArguments(call);
  return columnValue(opaqueExpression(call, reasonFor(call, what, result)));
}

/** The name in SQL of each of Python's operators that a Column has. */
const operatorNames = {
  ...Object.fromEntries("+ - * / % < <= > >=".split(" ").map((each) => [each, each])),
  "==": "=",
  "&": "and",
  "|": "or",
  "**": "power",
};

/** One of the operands is a Column. Python asks that one, so with the other first they may change places. */
function operatorCall(site: Site, operator: string, left: Value, right?: Value): SparkExpression {
  const swapped =
    left.kind === "expression"
      ? undefined
      : (mirrored[operator] ?? (/^[+*&|]$/.test(operator) ? operator : undefined));
  if (swapped && right) return operatorCall(site, swapped, right, left);
  const operands = (right ? [left, right] : [left]).map((each) => columnOrLiteral(site, each));
  if (operator === "!=") return functionCall(site, "not", [functionCall(site, "=", operands)]);
  if (operator === "-" && !right) {
    return functionCall(site, targetSupports(site, "functionsByName") ? "negative" : "-", operands);
  }
  return functionCall(site, known(rowNamed(right ? operatorNames : { "~": "not" }, operator)), operands);
}

/** `args` are the call's arguments, all of them by position. */
type Builder = (column: ColumnExpression, call: CallSite, ...args: Value[]) => SparkExpression;

function taking(count: number, build: Builder): Builder {
  return (column, call, ...args) =>
    args.length === count && call.keywords.size === 0 ? build(column, call, ...args) : giveUp();
}

/** Only a generator takes several names, and only one name takes metadata. */
const alias: Builder = ({ tree: operand }, call, name = giveUp(), ...rest) => {
  const { metadata } = argumentsOf({ ...call, args: [] }, "metadata");
  if (metadata && (rest.length > 0 || metadata.kind !== "dict")) giveUp();
  const given = metadata && (jsonOf(call, metadata) as Record<string, unknown>);
  return {
    kind: "alias",
    at: call.at,
    operand,
    name: isUnknown(name) ? name : text(name),
    ...(rest.length > 0 && { more: rest.map(text) }),
    // PySpark takes an empty dict for none.
    ...(given && Object.keys(given).length > 0 && { metadata: given }),
  };
};
const getMember = taking(1, ({ tree }, { at }, key) => ({ kind: "member", at, operand: tree, key }));
const cast = ({ tree }: ColumnExpression, call: CallSite): Extract<SparkExpression, { kind: "cast" }> => {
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
  try_cast: (column, call) =>
    pythonFunction(call.env.run.target, "Column.try_cast")
      ? { ...cast(column, call), isTry: true }
      : giveUp(),
  withField({ tree }, call) {
    const { fieldName, col } = argumentsOf(call, "fieldName col");
    const value = col?.kind === "expression" ? col.tree : giveUp(col);
    return functionCall(call, "with field", [tree, columnOrLiteral(call, constant(text(fieldName))), value]);
  },
  dropFields({ tree }, call, ...names) {
    if (names.length === 0 || call.keywords.size > 0) giveUp();
    return functionCall(call, "drop fields", [
      tree,
      ...names.map((each) => columnOrLiteral(call, constant(text(each)))),
    ]);
  },
  substr(column, call) {
    // Both are Columns, or both are integers.
    const { startPos = giveUp(), length = giveUp() } = argumentsOf(call, "startPos length");
    const asColumn = (bound: Value): Value =>
      Math.abs(integerOf(bound)) < 2 ** 31 ? columnValue(columnOrLiteral(call, bound)) : giveUp();
    const bounds =
      startPos.kind === "expression" && length.kind === "expression"
        ? [startPos, length]
        : [startPos, length].map(asColumn);
    return measuredCall(call, "Column.substr", [column, ...bounds], new Map());
  },
  getField: getMember,
  getItem: getMember,
  when: (column, call) => extended(column, call, [branchOf(call)]),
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
  return (
    builder?.(column, call, ...call.args) ?? measuredCall(call, `Column.${name}`, [column, ...call.args])
  );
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
