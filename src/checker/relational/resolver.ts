/** The one resolver: it gives an expression its name, type and nullability in a table. Start reading here. */
import { isStruct } from "../../schema/types.js";
import type { Env, Site } from "../domain/context.js";
import { giveUp, known, rowNamed, unknownAt } from "../domain/modelling.js";
import type { CaseWhen, FunctionCall, SparkExpression, UdfCall } from "../domain/spark-expression.js";
import type { ResolvedColumn, Rows, Table, TableColumn } from "../domain/table.js";
import { constant, isUnknown, none } from "../domain/values.js";
import { columnOrLiteral, functionCall } from "./build.js";
import { resolveCast } from "./casts.js";
import { unnamed, unresolved, withField } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { folded, functionRules } from "./functions.js";
import { resolveLiteral } from "./literals.js";
import { applied, fitsLiteral, operatorSignature, overloadsOf } from "./measured-calls.js";
import { alongPath, byPath, member, qualifiedBy } from "./names.js";
import { isColumn, type Operation } from "./operands.js";
import { onSeries } from "./series-calls.js";

/** Each node is resolved at the place that made it, which is where a diagnostic about it points. */
export function resolveExpression(env: Env, table: Table, node: SparkExpression): ResolvedColumn {
  const site = { env, at: node.at };
  const inner = (each: SparkExpression): ResolvedColumn => resolveExpression(env, table, each);
  env.run.step();
  switch (node.kind) {
    case "reference":
      return byPath(site, table, node.path);
    case "attribute": {
      const found =
        table.columns.find(({ id }) => id === node.id) ??
        giveUp(unknownAt(site, "this column is of another frame, or has been replaced"));
      return alongPath(site, table, { ...found, qualifier: node.qualifier }, node.path);
    }
    case "star":
      return giveUp();
    case "literal":
      return resolveLiteral(site, table, node.value);
    case "alias": {
      const label = isUnknown(node.name) ? node.name : constant(node.name);
      return {
        ...inner(node.operand),
        label,
        named: true,
        text: undefined,
        id: undefined,
        qualifier: undefined,
      };
    }
    case "cast":
      return resolveCast(site, table, inner(node.operand), node.type);
    case "member":
      return member(site, table, inner(node.operand), node.key);
    case "parse":
      if (known(inner(node.operand).field).type !== "string") giveUp();
      return withField(site, table, node.name, () => ({ type: node.type, nullable: true }));
    case "call":
      return resolveCall(site, table, node);
    case "when":
      return resolveCase(site, table, node);
    case "udf":
      return resolveUdf(site, table, node, node.args.map(inner));
    case "opaque":
      node.operands?.forEach(inner);
      return unresolved(table, node.reason);
  }
}

/** An item of a projection. A star gives any number of columns. */
export function resolveItem(env: Env, table: Table, node: SparkExpression): readonly ResolvedColumn[] {
  if (node.kind !== "star") return [resolveExpression(env, table, node)];
  const site = { env, at: node.at };
  const [alias, more] = node.path;
  if (alias === undefined) return table.columns;
  const qualified = more === undefined ? qualifiedBy(site, table.columns, alias) : [];
  if (qualified.length > 0) return qualified;
  const { type, nullable } = known(byPath(site, table, node.path).field);
  const fields = isStruct(type) ? type.fields : giveUp();
  return fields.map((field) =>
    sparkColumn(site, { ...field, nullable: field.nullable || nullable }, table.rows),
  );
}

function resolveCall(
  site: Site,
  table: Table,
  { name, args, seriesSignature }: FunctionCall,
): ResolvedColumn {
  const resolved = (all: readonly SparkExpression[]): ResolvedColumn[] =>
    all.map((each) => resolveExpression(site.env, table, each));
  if (seriesSignature !== undefined) {
    const operands = args.map((each) =>
      each.kind === "literal" ? each.value : resolveExpression(site.env, table, each),
    );
    return onSeries(site, table.rows, { signature: seriesSignature, operator: name, operands });
  }
  const rule = rowNamed(functionRules, name);
  if (rule) return rule(site, table, name, resolved(args));
  if (!/^\w/.test(name)) {
    const operator = name === "-" && args.length === 1 ? "negate" : name;
    return applied(site, table, operatorSignature(name, args.length), operator, resolved(args));
  }
  const { signature, parameters } = known(
    [...overloadsOf(name, "function"), ...overloadsOf(name, "method")].find(
      ({ parameters: all }) =>
        all.length === args.length &&
        args.every(
          (each, at) => all[at] === "column" || (each.kind === "literal" && fitsLiteral(all[at], each.value)),
        ),
    ),
  );
  const literals = args.flatMap((each, at) =>
    parameters[at] !== "column" && each.kind === "literal" ? [each.value] : [],
  );
  return applied(
    site,
    table,
    signature,
    name,
    resolved(args.filter((_, at) => parameters[at] === "column")),
    literals,
  );
}

/** Without an `otherwise`, the last value is a null. */
function resolveCase(site: Site, table: Table, { branches, otherwise }: CaseWhen): ResolvedColumn {
  const inner = (each: SparkExpression): ResolvedColumn => resolveExpression(site.env, table, each);
  for (const { literal, field } of branches.map(([condition]) => inner(condition))) {
    // A literal condition ends the search early, and so changes what can be null.
    if (literal ?? (field && !isUnknown(field) && field.type !== "boolean")) giveUp();
  }
  const values = [...branches.map(([, value]) => value), otherwise ?? columnOrLiteral(site, none)].map(inner);
  return unnamed(site, folded(site, table, "F.when(condition, x).otherwise(y)", "when", values), undefined);
}

function resolveUdf(
  site: Site,
  table: Table,
  node: UdfCall,
  args: readonly ResolvedColumn[],
): ResolvedColumn {
  site.env.run.hooks?.resolvesUdf?.(node, { ...table, columns: args });
  const texts = args.map(({ text }) => text);
  const column = withField(site, table, "udf", () => ({ type: known(node.type), nullable: true }));
  return unnamed(
    site,
    column,
    node.name && !texts.includes(undefined) ? `${node.name}(${texts.join(", ")})` : undefined,
  );
}

/** `series + 1` of pandas-on-Spark, as the tree that `col("series") + 1` is, over a table of its operands. */
export function resolveSeriesOperation(
  site: Site,
  rows: Rows,
  { signature, operator, operands }: Operation,
): TableColumn {
  const { env, at } = site;
  const columns: TableColumn[] = [];
  const args = operands.map((operand): SparkExpression => {
    if (!isColumn(operand)) return { kind: "literal", at, value: operand };
    const id = { at };
    columns.push({ ...operand, id });
    return { kind: "attribute", at, id, path: [] };
  });
  return resolveExpression(
    env,
    { index: [], columns, rows },
    { ...functionCall(site, operator, ...args), seriesSignature: signature },
  );
}
