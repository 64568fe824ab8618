/** The one resolver: it gives an expression its name, type and nullability in a table. Start reading here. */
import { type StructField, structOf } from "../../schema/types.js";
import { type Env, type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, partOrUnknown, refuse, rowNamed } from "../domain/modelling.js";
import type { CaseWhen, FunctionCall, SparkExpression, UdfCall } from "../domain/spark-expression.js";
import type { Field, ResolvedColumn, Rows, Table, TableColumn } from "../domain/table.js";
import { constant, isUnknown, none } from "../domain/values.js";
import { typeInDdl } from "../dtypes/ddl.js";
import { columnOrLiteral, functionCall } from "./build.js";
import { resolveCast } from "./casts.js";
import { anyNullable, commonFields } from "./coercion.js";
import { aliased, computed, requireOrder, unresolved, withField } from "./columns.js";
import { typeOf } from "./conversions.js";
import { functionRules } from "./functions.js";
import { generatorNamed } from "./generators.js";
import { resolveLiteral } from "./literals.js";
import { applyMeasured, operatorSignature, overloadFor } from "./measured-calls.js";
import { alongPath, byIdentity, byPath, member, starColumns } from "./names.js";
import { fieldName, type Resolve } from "./naming.js";
import { isColumn, type Operation } from "./operands.js";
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
  const resolve: Resolve = (node) => {
    const [earlier, start] = [done.get(node), run.steps];
    run.step(earlier?.steps);
    if (earlier) return earlier.column;
    const column = given?.get(node) ?? resolveNode({ env, at: node.at }, table, node, resolve);
    done.set(node, { column, steps: run.steps - start });
    return column;
  };
  return resolve;
}

export function resolveExpression(env: Env, table: Table, root: SparkExpression): ResolvedColumn {
  return resolverFor(env, table)(root);
}

function resolveNode(site: Site, table: Table, node: SparkExpression, resolve: Resolve): ResolvedColumn {
  switch (node.kind) {
    case "reference":
      return byPath(site, table, node.path);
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
    case "alias":
      return aliased(resolve(node.operand), isUnknown(node.name) ? node.name : constant(node.name));
    case "cast": {
      const { type } = node.isTry ? giveUp() : node;
      const to = typeof type !== "string" && "ddl" in type ? typeInDdl(site, constant(type.ddl)) : type;
      return resolveCast(site, table, resolve(node.operand), to);
    }
    case "order": {
      const key = resolve(node.operand);
      requireOrder(site, key);
      const text = printed`${key.text} ${node.direction}`;
      return withField(site, table, "asc", () => ({ ...known(key.field), metadata: {} }), text);
    }
    case "member":
      return member(site, table, resolve(node.operand), node.key);
    case "parse":
      if (known(resolve(node.operand).field).type !== "string") giveUp();
      return withField(site, table, node.name, () => ({ type: node.type, nullable: true }));
    case "call":
      return resolveCall(site, table, node, resolve);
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

/** An operand that we do not model, such as `current_date` in SQL, then leaves only its own column unknown. */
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
  return node.kind === "star" ? starColumns({ ...site, at: node.at }, table, node.path) : [resolve(node)];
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
    parts.map(({ node, column }, position) => {
      const { type, nullable, metadata = {} } = known(column.field);
      const name = fieldName(site, node, column) ?? `col${position + 1}`;
      return { name, type, nullable: known(nullable), metadata };
    });
  const text = callText(
    "struct",
    parts.map(({ column }) => column),
  );
  return withField(site, table, "struct", () => ({ type: structOf(fields()), nullable: false }), text);
}

/** Without an `otherwise`, the last value is a null. */
function resolveCase(site: Site, table: Table, node: CaseWhen, resolve: Resolve): ResolvedColumn {
  const { branches, otherwise } = node;
  for (const condition of branches.map(([each]) => resolve(each))) {
    // A literal condition ends the search early, and so changes what can be null.
    if (condition.literal || (typeOf(condition) ?? "boolean") !== "boolean") giveUp();
  }
  const values = [...branches.map(([, value]) => value), otherwise ?? columnOrLiteral(site, none)].map(
    resolve,
  );
  const field = (): Field => {
    const fields = commonFields(
      site,
      "`when`",
      values.map((each) => known(each.field)),
    );
    return { type: known(fields[0]).type, nullable: anyNullable(fields) };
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

function resolveCall(site: Site, table: Table, node: FunctionCall, resolve: Resolve): ResolvedColumn {
  const { args, seriesSignature } = node;
  if (seriesSignature === undefined && /^[&|~]$/.test(node.name)) giveUp();
  const inPython = { "=": "==", and: "&", or: "|", not: "~", in: "isin", isnotnull: "isNotNull" };
  const name = rowNamed(inPython, node.name) ?? node.name;
  const takesStars =
    /^(?:struct|array)$/.test(name) ||
    (rowNamed(functionRules, name) && targetSupports(site, "functionsByName"));
  if (!takesStars && args.some(({ kind }) => kind === "star")) giveUp();
  if (seriesSignature !== undefined) {
    const operands = args.map((each) => (each.kind === "literal" ? each.value : resolve(each)));
    return seriesResult(site, table.rows, { signature: seriesSignature, operator: name, operands });
  }
  const rule = rowNamed(functionRules, name);
  if (generatorNamed(name)) {
    const help = "give it a column of its own in an earlier `select` or `withColumn`";
    refuse(site, `\`${name}\` makes rows, so it cannot be part of another expression`, "python-error", help);
  }
  if (name === "struct") return resolveStruct(site, table, args, resolve);
  if (rule)
    return rule(
      site,
      table,
      name,
      args.flatMap((each) => expanded(site, table, each, resolve)),
    );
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
