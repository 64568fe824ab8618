/** The one resolver: it gives an expression its name, type and nullability in a table. Start reading here. */
import { type StructField, structOf } from "../../schema/types.js";
import { type Env, type Site, targetSupports } from "../domain/context.js";
import { attempt, giveUp, known, partOrUnknown, refuse, rowNamed } from "../domain/modelling.js";
import {
  type CaseWhen,
  type FunctionCall,
  operandsOf,
  type SparkExpression,
  type UdfCall,
} from "../domain/spark-expression.js";
import type { Field, ResolvedColumn, Rows, Table, TableColumn } from "../domain/table.js";
import { asInteger, constant, integer, isUnknown, none } from "../domain/values.js";
import { typeInDdl } from "../dtypes/ddl.js";
import { resolveOrdered } from "./aggregates.js";
import { columnOrLiteral, functionCall } from "./build.js";
import { resolveCast, resolveTryCast } from "./casts.js";
import { anyNullable, commonFields } from "./coercion.js";
import { structField } from "./collections.js";
import { aliased, computed, requireOrder, unresolved, withField } from "./columns.js";
import { typeOf } from "./conversions.js";
import { functionKind } from "./function-kinds.js";
import { functionRules } from "./functions.js";
import { generatorNamed } from "./generators.js";
import { type Bind, resolveHigherOrder } from "./lambdas.js";
import { resolveLiteral } from "./literals.js";
import { applyMeasured } from "./measured-calls.js";
import { member } from "./members.js";
import { alongPath, byIdentity, byPath, starColumns } from "./names.js";
import { fieldName, type Resolve } from "./naming.js";
import { isColumn, type Operation } from "./operands.js";
import { resolveParsing } from "./parsing.js";
import { callText, joined, printed } from "./printing.js";
import { seriesResult } from "./series-calls.js";
import { resolveSubquery } from "./subqueries.js";
import { resolveWindow } from "./windows.js";

/**
 * Each node is resolved at the place that made it, which is where a diagnostic about it points. `given` has the nodes
 * that an earlier step has computed, such as the keys of a grouping.
 */
export function resolverFor(
  env: Env,
  table: Table,
  given?: ReadonlyMap<SparkExpression, ResolvedColumn>,
): Resolve {
  const { run } = env;
  // A shared subtree is resolved once. It is paid for at each use, because its name and type are repeated there.
  const done = new Map<SparkExpression, { column: ResolvedColumn; steps: number }>();
  const bind: Bind = (variables) => resolverFor(env, table, new Map([...(given ?? []), ...variables]));
  const resolve: Resolve = (node) => {
    const [earlier, start] = [done.get(node), run.steps];
    run.step(earlier?.steps);
    if (earlier) return earlier.column;
    const found = given?.get(node) ?? resolveNode({ env, at: node.at }, table, node, resolve, bind);
    const isColumn = node.kind === "reference" || node.kind === "attribute";
    const varies = isColumn || operandsOf(node).some((each) => done.get(each)?.column.varies);
    // A column no longer shows the expression that made it.
    const column = varies
      ? { ...found, varies, literal: undefined, items: isColumn ? undefined : found.items }
      : found;
    done.set(node, { column, steps: run.steps - start });
    return column;
  };
  return resolve;
}

export function resolveExpression(env: Env, table: Table, root: SparkExpression): ResolvedColumn {
  return resolverFor(env, table)(root);
}

function resolveNode(
  site: Site,
  table: Table,
  node: SparkExpression,
  resolve: Resolve,
  bind: Bind,
): ResolvedColumn {
  switch (node.kind) {
    case "reference":
      return resolveReference(site, table, node.path);
    case "attribute": {
      const found = byIdentity(site, table, node);
      const column = alongPath(site, table, { ...found, qualifier: node.qualifier }, node.path);
      // `frame["a.b"]` is resolved at once, and gets the alias `b`.
      return column.part ? aliased(column, column.label) : column;
    }
    case "star":
      return refuse(site, "a star can only be an item of a projection, or an argument of a function");
    case "literal":
      return resolveLiteral(site, table, node.value, node.typed);
    case "lambda":
    case "variable":
      return giveUp();
    case "alias": {
      const column = aliased(resolve(node.operand), isUnknown(node.name) ? node.name : constant(node.name));
      const { field } = column;
      return node.metadata && field && !isUnknown(field)
        ? { ...column, field: { ...field, metadata: node.metadata } }
        : column;
    }
    case "cast": {
      const { type, isTry } = node;
      const to = typeof type !== "string" && "ddl" in type ? typeInDdl(site, constant(type.ddl)) : type;
      return (isTry ? resolveTryCast : resolveCast)(site, table, resolve(node.operand), to);
    }
    case "order": {
      const key = resolve(node.operand);
      requireOrder(site, key);
      const text = printed`${key.text} ${node.direction}`;
      return withField(site, table, "asc", () => ({ ...known(key.field), metadata: {} }), text);
    }
    case "member": {
      const [outer, { key }] = [resolve(node.operand), node];
      if (isUnknown(outer.field)) return unresolved(table, outer.field);
      return member(site, table, outer, resolve(columnOrLiteral(site, key)));
    }
    case "parse":
      return resolveParsing(site, table, node.name, resolve(node.operand), node.type);
    case "call":
      return resolveCall(site, table, node, resolve, bind);
    case "when":
      return resolveCase(site, table, node, resolve);
    case "window":
      return resolveWindow(site, table, node, resolve);
    case "subquery":
      return resolveSubquery(site, table, node, resolve);
    case "udf":
      return resolveUdf(site, table, node, node.args.map(resolve));
    case "opaque":
      node.operands?.forEach(leniently(site, table, resolve));
      return unresolved(table, node.reason);
  }
}

/** These functions need no brackets, unless a column has their name. */
const bareFunctions = /^(?:current_(?:date|timestamp|user)|user)$/i;

function resolveReference(site: Site, table: Table, path: readonly string[]): ResolvedColumn {
  const [name = "", field] = path;
  if (field !== undefined || !bareFunctions.test(name)) return byPath(site, table, path);
  const column = attempt(() => byPath(site, table, path));
  if (column) return known(column);
  const result = applyMeasured(site, table, name.toLowerCase().replace(/^user/, "current_user"), []);
  return { ...result, label: constant(known(result.text)) };
}

/** An operand that we do not model then leaves only its own column unknown. */
function leniently(site: Site, table: Table, resolve: Resolve): Resolve {
  return (node) => {
    const column = partOrUnknown(site, "hint2schema does not model this operand", () => resolve(node));
    return isUnknown(column) ? unresolved(table, column) : column;
  };
}

/** Resolves an argument of a function or an item of a projection, where a star stands for any number of columns. */
export function expanded(
  site: Site,
  table: Table,
  node: SparkExpression,
  resolve: Resolve,
): ResolvedColumn[] {
  return node.kind === "star" ? starColumns({ ...site, at: node.at }, table, node) : [resolve(node)];
}

function resolveStruct(
  site: Site,
  table: Table,
  args: readonly SparkExpression[],
  resolve: Resolve,
): ResolvedColumn {
  const parts = args.flatMap((node) =>
    expanded(site, table, node, resolve).map((column) => ({ node, column })),
  );
  const fields = (): StructField[] =>
    parts.map(({ node, column }, position) =>
      structField(fieldName(site, node, column) ?? `col${position + 1}`, column),
    );
  const text = callText(
    "struct",
    parts.map(({ column }) => column),
  );
  return withField(site, table, "struct", () => ({ type: structOf(fields()), nullable: false }), text);
}

/** Without an `otherwise`, the last value is a null. */
function resolveCase(site: Site, table: Table, node: CaseWhen, resolve: Resolve): ResolvedColumn {
  const { branches, otherwise } = node;
  const conditions = branches.map(([each]) => resolve(each));
  for (const [at, condition] of conditions.entries()) {
    const type = typeOf(condition) ?? "boolean";
    if (type === "void" || type === "string") giveUp();
    if (type !== "boolean") {
      refuse({ ...site, at: known(branches[at])[0].at }, "the condition of `when` is not boolean");
    }
  }
  // A condition that is written as true ends the search, and so changes what can be null.
  const always = conditions.findIndex(
    ({ literal }) => asInteger(literal) === 1n && targetSupports(site, "trueEndsCase"),
  );
  const values = [...branches.map(([, value]) => value), otherwise ?? columnOrLiteral(site, none)].map(
    resolve,
  );
  const field = (): Field => {
    const fields = commonFields(
      site,
      "`when`",
      values.map((each) => known(each.field)),
    );
    return {
      type: known(fields[0]).type,
      nullable: anyNullable(always < 0 ? fields : fields.slice(0, always + 1)),
    };
  };
  const cases = branches.map(
    ([condition, value]) => printed`WHEN ${resolve(condition).text} THEN ${resolve(value).text}`,
  );
  const last = otherwise ? [printed`ELSE ${resolve(otherwise).text}`] : [];
  return withField(site, table, "when", field, joined(["CASE", ...cases, ...last, "END"], " "));
}

function resolveUdf(site: Site, table: Table, node: UdfCall, args: ResolvedColumn[]): ResolvedColumn {
  site.env.run.hooks?.resolvesUdf?.(node, { ...table, columns: args });
  const text = callText(node.name || undefined, args);
  return computed(
    withField(site, table, "udf", () => ({ type: known(node.type), nullable: true })),
    text,
  );
}

function resolveCall(
  site: Site,
  table: Table,
  node: FunctionCall,
  resolve: Resolve,
  bind: Bind,
): ResolvedColumn {
  const { name, args, seriesSignature, distinct, filter, withinGroup } = node;
  if (seriesSignature !== undefined) {
    const operands = args.map((each) => (each.kind === "literal" ? each.value : resolve(each)));
    return seriesResult(site, table.rows, { signature: seriesSignature, operator: name, operands });
  }
  if (generatorNamed(name)) {
    const help = "give it a column of its own in an earlier `select` or `withColumn`";
    refuse(site, `\`${name}\` makes rows, so it cannot be part of another expression`, "python-error", help);
  }
  if ((distinct || filter || withinGroup) && functionKind(site.env.run.target, node) !== "aggregate") {
    giveUp();
  }
  if (filter && (typeOf(resolve(filter)) ?? "boolean") !== "boolean") giveUp();
  const result = withinGroup
    ? resolveOrdered(site, table, node, resolve)
    : resolvePlainCall(site, table, node, resolve, bind);
  const isPrinted =
    !node.printsOtherwise &&
    (!distinct || /^(?:count|sum|avg|mean|min|max|collect_(?:list|set))$/.test(name));
  const text = distinct ? result.text?.replace("(", "(DISTINCT ") : result.text;
  return {
    ...result,
    text: !isPrinted ? undefined : filter ? printed`${text} FILTER (WHERE ${resolve(filter).text})` : text,
  };
}

function resolvePlainCall(
  site: Site,
  table: Table,
  node: FunctionCall,
  resolve: Resolve,
  bind: Bind,
): ResolvedColumn {
  const { name, args } = node;
  if (name === "struct") return resolveStruct(site, table, args, resolve);
  if (args.some(({ kind }) => kind === "lambda")) return resolveHigherOrder(site, table, node, resolve, bind);
  const [star] = args.filter((each) => each.kind === "star");
  const countsRows = name === "count" && args.length === 1 && !node.distinct && star;
  // Before Spark 4, most functions of the DataFrame API take no star.
  const takesStars =
    /^(?:array|hash|xxhash64|count)$/.test(name) ||
    (/^[a-z]\w{3}/.test(name) && targetSupports(site, "functionsByName"));
  if (star && (!takesStars || star.except || (countsRows && star.path.length > 0))) giveUp();
  const resolveOperand = /^[=<>]/.test(name) ? leniently(site, table, resolve) : resolve;
  const columns = countsRows
    ? [resolveLiteral(site, table, integer(1))]
    : args.flatMap((each) => expanded(site, table, each, resolveOperand));
  return (rowNamed(functionRules, name) ?? applyMeasured)(site, table, name, columns);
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
