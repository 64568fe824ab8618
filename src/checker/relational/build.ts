/** Builds expression trees: from names, from Python's values and operators, and from SQL text. */
import { parseSqlExpression, type SqlExpression } from "../../parser/index.js";
import type { Site } from "../domain/context.js";
import { anchored, giveUp, known, unknownAt } from "../domain/modelling.js";
import type { Attribute, FunctionCall, SparkExpression } from "../domain/spark-expression.js";
import type { Table } from "../domain/table.js";
import { asString, type ColumnExpression, constant, type Unknown, type Value } from "../domain/values.js";
import { typeInDdl } from "../dtypes/ddl.js";
import { decimalValue } from "../dtypes/written-values.js";
import { byPath, qualifiedBy } from "./names.js";

export function columnValue(tree: SparkExpression): ColumnExpression {
  return { kind: "expression", tree };
}

export function opaqueExpression(site: Site, reason: Unknown): SparkExpression {
  return { kind: "opaque", at: site.at, reason: anchored(site, reason) };
}

/** The parts of a name such as `address.zip`. Backticks keep a dot inside a part. */
export function pathOf(written: string): string[] {
  if (!/^(?:[^.`]+|`(?:[^`]|``)*`)(?:\.(?:[^.`]+|`(?:[^`]|``)*`))*$/.test(written)) giveUp();
  return Array.from(
    written.matchAll(/`((?:[^`]|``)*)`|[^.`]+/g),
    ([bare, quoted]) => quoted?.replaceAll("``", "`") ?? bare,
  );
}

/** `col(name)`. */
export function reference({ at }: Site, name: string): SparkExpression {
  if (name === "*") return { kind: "star", at, path: [] };
  return name.endsWith(".*")
    ? { kind: "star", at, path: pathOf(name.slice(0, -2)) }
    : { kind: "reference", at, path: pathOf(name) };
}

/** `frame[name]`, which Spark resolves at once. */
export function boundAttribute(site: Site, table: Table, path: readonly string[]): Attribute {
  const { at } = site;
  byPath(site, table, path);
  if (path.length > 1 && qualifiedBy(site, table.columns, known(path[0])).length > 0) giveUp();
  const { id = { at }, qualifier } = byPath(site, table, path.slice(0, 1));
  return { kind: "attribute", at, id, path, qualifier };
}

/** An argument that is a Column, or else a value. */
export function columnOrLiteral(site: Site, value: Value): SparkExpression {
  if (value.kind === "expression") return value.tree;
  return value.kind === "unknown" ? opaqueExpression(site, value) : { kind: "literal", at: site.at, value };
}

/** An argument that is a Column, or else the name of one. */
export function columnOrName(site: Site, value: Value | undefined): SparkExpression {
  if (value?.kind === "expression" || value?.kind === "unknown") return columnOrLiteral(site, value);
  return reference({ ...site, at: value?.at ?? site.at }, asString(value) ?? giveUp());
}

export function functionCall({ at }: Site, name: string, ...args: SparkExpression[]): FunctionCall {
  return { kind: "call", at, name, args };
}

export function fromSql(site: Site, sql: string): SparkExpression {
  const { at } = site;
  const convert = (node: SqlExpression): SparkExpression => {
    switch (node.kind) {
      case "column":
        return { kind: "reference", at, path: node.path };
      case "star":
        return { kind: "star", at, path: [] };
      case "string":
        return { kind: "literal", at, value: constant(node.value) };
      case "number":
        // A number with a point is a decimal in SQL.
        return {
          kind: "literal",
          at,
          value: node.text.includes(".") ? known(decimalValue(node.text)) : constant(BigInt(node.text)),
        };
      case "cast":
        return {
          kind: "cast",
          at,
          operand: convert(node.operand),
          type: typeInDdl(site, constant(node.type)),
        };
      case "comparison":
        return functionCall(site, node.operator, convert(node.left), convert(node.right));
      case "alias":
        return { kind: "alias", at, operand: convert(node.operand), name: node.name };
      case "unread": {
        const reason = unknownAt(site, "hint2schema does not work out the type of SQL expressions");
        return { kind: "opaque", at, reason, operands: node.operands.map(convert) };
      }
    }
  };
  return convert(parseSqlExpression(sql));
}
