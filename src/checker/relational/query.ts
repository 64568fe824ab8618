/** The rows that `query` keeps. We compute a condition that compares a column with a literal. */
import { parseExpression, parseNamedExpression } from "../../parser/index.js";
import { defaultTarget } from "../../schema/target.js";
import { known } from "../domain/modelling.js";
import { scalar } from "../domain/samples.js";
import type { Table } from "../domain/table.js";
import { asNumber, asString, constant, none, type Value } from "../domain/values.js";
import { computeSample, mirrored, type Nulls } from "./compute.js";
import { anyRows, masked } from "./rows.js";

type Comparison = readonly [column: string, operator: string, literal: Value];

/** pandas-on-Spark hands the text to Spark as SQL. */
function inSql(condition: string): Comparison | undefined {
  // The newest target differs only in how it reads two quotes in a row.
  const parsed = condition.includes("''") ? undefined : parseNamedExpression(condition, defaultTarget);
  const node = parsed && "tree" in parsed ? parsed.tree : undefined;
  if (node?.kind !== "operators" || node.first.kind !== "column" || node.rest.length > 1) return undefined;
  const { operator: written, operand: right } = known(node.rest[0]);
  const operator = written === "=" ? "==" : written;
  const [name, field] = node.first.path;
  if (!name || field || !mirrored[operator]) return undefined;
  if (right.kind === "string") return [name.text, operator, constant(right.value)];
  if (right.kind !== "number" || !/^-?\d+(?:\.\d+)?$/.test(right.text)) return undefined;
  return [name.text, operator, constant((right.text.includes(".") ? Number : BigInt)(right.text))];
}

/** pandas reads the text as Python. */
function inPython(condition: string): Comparison | undefined {
  const node = parseExpression(condition.trim());
  if (!("kind" in node) || node.kind !== "Compare" || node.left.kind !== "Name") return undefined;
  const [operator, right] = known(node.rest[0]);
  const isNegative = right.kind === "Unary" && right.operator === "-";
  const literal = isNegative ? right.operand : right;
  const value = literal.kind === "Constant" && node.rest.length === 1 ? literal.value : null;
  if (value === null || typeof value === "boolean") return undefined;
  if (typeof value === "string") return isNegative ? undefined : [node.left.id, operator, constant(value)];
  return [node.left.id, operator, constant(isNegative ? -value : value)];
}

export function whereText(table: Table, condition: string, nulls: Nulls): Table {
  const [name, operator = "", literal = none] = (nulls === "sql" ? inSql : inPython)(condition) ?? [];
  const column = name === undefined ? undefined : table.columns.find(({ label }) => asString(label) === name);
  if (!column || column.dtype === "category") return anyRows(table);
  // Spark orders NaN above all numbers, and does not count it as missing.
  const verdict = (sample: Value): Value =>
    (nulls === "sql" && Number.isNaN(asNumber(sample))
      ? undefined
      : computeSample(operator, [sample, literal], nulls, false)) ?? scalar("bool");
  return masked(table, column.samples.map(verdict));
}
