/** The one resolver: it gives an expression its name, type and nullability in a table. Start reading here. */
import { isStruct } from "../../schema/types.js";
import type { Env, Site } from "../domain/context.js";
import { giveUp, known, partOrUnknown, rowNamed, unknownAt } from "../domain/modelling.js";
import type { CaseWhen, FunctionCall, SparkExpression, UdfCall } from "../domain/spark-expression.js";
import type { ResolvedColumn, Rows, Table, TableColumn } from "../domain/table.js";
import { constant, isUnknown, none } from "../domain/values.js";
import { columnOrLiteral, functionCall } from "./build.js";
import { resolveCast } from "./casts.js";
import { unnamed, unresolved, withField } from "./columns.js";
import { sparkColumn, typeOf } from "./conversions.js";
import { applyPairwise, functionRules } from "./functions.js";
import { resolveLiteral } from "./literals.js";
import { applyMeasured, operatorSignature, overloadFor } from "./measured-calls.js";
import { alongPath, byPath, member, qualifiedBy } from "./names.js";
import { isColumn, type Operation } from "./operands.js";
import { seriesResult } from "./series-calls.js";

type Resolve = (node: SparkExpression) => ResolvedColumn;

/** Each node is resolved at the place that made it, which is where a diagnostic about it points. */
export function resolveExpression(env: Env, table: Table, root: SparkExpression): ResolvedColumn {
  const { run } = env;
  // A shared subtree is resolved once. It is paid for at each use, because its name and type are repeated there.
  const done = new Map<SparkExpression, { column: ResolvedColumn; steps: number }>();
  const resolve: Resolve = (node) => {
    const [earlier, start] = [done.get(node), run.steps];
    run.step(earlier?.steps);
    if (earlier) return earlier.column;
    const column = resolveNode({ env, at: node.at }, table, node, resolve);
    done.set(node, { column, steps: run.steps - start });
    return column;
  };
  return resolve(root);
}

function resolveNode(site: Site, table: Table, node: SparkExpression, resolve: Resolve): ResolvedColumn {
  switch (node.kind) {
    case "reference":
      return byPath(site, table, node.path);
    case "attribute": {
      const found =
        table.columns.find(({ id }) => id === node.id) ??
        giveUp(unknownAt(site, "this column is of another frame, or has been replaced"));
      // `frame["a.b"]` is resolved at once, and gets the alias `b`.
      return {
        ...alongPath(site, table, { ...found, qualifier: node.qualifier }, node.path),
        part: undefined,
      };
    }
    case "star":
      return giveUp();
    case "literal":
      return resolveLiteral(site, table, node.value);
    case "alias": {
      const label = isUnknown(node.name) ? node.name : constant(node.name);
      return { ...unnamed(site, resolve(node.operand), undefined), label, named: true };
    }
    case "cast":
      return resolveCast(site, table, resolve(node.operand), node.type);
    case "member":
      return member(site, table, resolve(node.operand), node.key);
    case "parse":
      if (known(resolve(node.operand).field).type !== "string") giveUp();
      return withField(site, table, node.name, () => ({ type: node.type, nullable: true }));
    case "call":
      return resolveCall(site, table, node, resolve);
    case "when":
      return resolveCase(site, table, node, resolve);
    case "udf":
      return resolveUdf(site, table, node, node.args.map(resolve));
    case "opaque":
      node.operands?.forEach(leniently(site, table, resolve));
      return unresolved(table, node.reason);
  }
}

/** An operand that we do not model, such as `current_date` in SQL, then leaves only its own column unknown. */
function leniently(site: Site, table: Table, resolve: Resolve): Resolve {
  return (node) => {
    const column = partOrUnknown(site, "hint2schema does not model this operand", () => resolve(node));
    return isUnknown(column) ? unresolved(table, column) : column;
  };
}

/** Resolves an item of a projection, where a star gives any number of columns. */
export function resolveItem(env: Env, table: Table, node: SparkExpression): readonly ResolvedColumn[] {
  if (node.kind !== "star") return [resolveExpression(env, table, node)];
  const site = { env, at: node.at };
  const [alias, more] = node.path;
  if (alias === undefined) return table.columns;
  const qualified = more === undefined ? qualifiedBy(site, table.columns, alias) : [];
  if (qualified.length > 0) return qualified;
  const { type, nullable } = known(byPath(site, table, node.path).field);
  return (isStruct(type) ? type.fields : giveUp()).map((field) =>
    sparkColumn(site, { ...field, nullable: field.nullable || nullable }, table.rows),
  );
}

function resolveCall(site: Site, table: Table, node: FunctionCall, resolve: Resolve): ResolvedColumn {
  const { name, args, seriesSignature } = node;
  if (seriesSignature !== undefined) {
    const operands = args.map((each) => (each.kind === "literal" ? each.value : resolve(each)));
    return seriesResult(site, table.rows, { signature: seriesSignature, operator: name, operands });
  }
  const rule = rowNamed(functionRules, name);
  if (rule) return rule(site, table, name, args.map(resolve));
  if (!/^\w/.test(name)) {
    const operator = name === "-" && args.length === 1 ? "negate" : name;
    const operands = args.map(/^[=!<>]/.test(name) ? leniently(site, table, resolve) : resolve);
    return applyMeasured(site, table, operatorSignature(name, args.length), operator, operands);
  }
  const values = args.map((each) => (each.kind === "literal" ? each.value : none));
  const { signature, isColumn } = known(overloadFor(`F.${name}`, values) ?? overloadFor(`x.${name}`, values));
  const columns = args.filter((_, at) => isColumn[at]).map(resolve);
  const literals = values.filter((_, at) => !isColumn[at]);
  return applyMeasured(site, table, signature, name, columns, literals);
}

/** Without an `otherwise`, the last value is a null. */
function resolveCase(site: Site, table: Table, node: CaseWhen, resolve: Resolve): ResolvedColumn {
  const { branches, otherwise = columnOrLiteral(site, none) } = node;
  for (const condition of branches.map(([each]) => resolve(each))) {
    // A literal condition ends the search early, and so changes what can be null.
    if (condition.literal || (typeOf(condition) ?? "boolean") !== "boolean") giveUp();
  }
  const values = [...branches.map(([, value]) => value), otherwise].map(resolve);
  const result = applyPairwise(site, table, "F.when(condition, x).otherwise(y)", "when", values);
  return unnamed(site, result, undefined);
}

function resolveUdf(site: Site, table: Table, node: UdfCall, args: ResolvedColumn[]): ResolvedColumn {
  site.env.run.hooks?.resolvesUdf?.(node, { ...table, columns: args });
  const texts = args.map(({ text }) => text);
  const name = node.name && !texts.includes(undefined) ? `${node.name}(${texts.join(", ")})` : undefined;
  const column = withField(site, table, "udf", () => ({ type: known(node.type), nullable: true }));
  return unnamed(site, column, name);
}

/** Resolves `series + 1` of pandas-on-Spark as the tree of `col("series") + 1`, over a table of its operands. */
export function resolveSeriesOperation(site: Site, rows: Rows, operation: Operation): TableColumn {
  const { env, at } = site;
  const columns: TableColumn[] = [];
  const args = operation.operands.map((operand): SparkExpression => {
    if (!isColumn(operand)) return { kind: "literal", at, value: operand };
    const id = { at };
    columns.push({ ...operand, id });
    return { kind: "attribute", at, id, path: [] };
  });
  const tree = { ...functionCall(site, operation.operator, args), seriesSignature: operation.signature };
  return resolveExpression(env, { index: [], columns, rows }, tree);
}
