/** `spark.sql`: its placeholders, its parameters and the statements that change a session. */
import { parseStatement, type Sql } from "../../../parser/index.js";
import type { Span } from "../../../schema/source.js";
import { type CallSite, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  attempt,
  entries,
  giveUp,
  isRefusal,
  items,
  known,
  orUndefined,
  unknownAt,
} from "../../domain/modelling.js";
import type { Table } from "../../domain/table.js";
import { asString, constant, isUnknown, none, tuple, type Unknown, type Value } from "../../domain/values.js";
import { setSetting } from "../../dtypes/settings.js";
import { literalOf, opaqueExpression } from "../../relational/build.js";
import { type Entry, register, registered } from "../../relational/catalog.js";
import { openTable } from "../../relational/plans.js";
import type { SqlContext } from "../../relational/sql-expressions.js";
import { pathIn, type QueryContext, relationOf, withAlias } from "../../relational/sql-queries.js";
import { unreadFrame } from "../common/unknown-frames.js";
import { frameOf, relationIn } from "./relations.js";
import { newSqlView, sessionContext, viewAt } from "./views.js";

/** Turns a value that fills a placeholder into a Spark frame, if it is a frame. */
type AsSparkFrame = (value: Value) => Value | undefined;

const placeholder = /\{\{|\}\}|\{([^{}]*)\}|[{}]/g;

/** Fills in `{name}`. A frame becomes a view that only this query has. */
function formatted(
  call: CallSite,
  sql: string,
  values: CallSite["keywords"],
  asFrame: AsSparkFrame,
): [string, Map<string, Value>] {
  const views = new Map<string, Value>();
  const fill = (field: string): string => {
    const [, name = "", attribute, item] = /^(\w+)(?:\.(\w+)|\[([^\]]+)\])?$/.exec(field) ?? giveUp();
    const value = values.get(name) ?? giveUp();
    const frame = asFrame(value);
    const column = attribute ?? item;
    if (frame) views.set(`_frame_${name}`, frame);
    if (frame) return column === undefined ? `_frame_${name}` : `\`${column}\``;
    if (column !== undefined) giveUp();
    if (value.kind === "expression") {
      const { tree } = value;
      return tree.kind === "reference" || tree.kind === "attribute"
        ? tree.path.map((part) => `\`${part}\``).join(".")
        : giveUp();
    }
    const string = asString(value);
    return string === undefined
      ? known(python(call).str(call.env, known(value)))
      : `'${string.replace(/[\\']/g, "\\$&")}'`;
  };
  const filled = sql.replace(placeholder, (whole, field?: string) =>
    field !== undefined ? fill(field) : (whole[1] ?? giveUp()),
  );
  return [filled, views];
}

/** A parameter has the type of a literal. */
function parameterIn(call: CallSite, args: Value | undefined): SqlContext["parameter"] {
  return (key) => {
    if (!args || isUnknown(args)) return args && opaqueExpression(call, args);
    const value =
      typeof key === "number"
        ? args.kind === "list" && items(call, args)[key]
        : args.kind === "dict" && entries(call, args).find(([name]) => asString(name) === key)?.[1];
    return value ? literalOf(call, value) : undefined;
  };
}

function createView(
  context: QueryContext,
  entry: Entry,
  name: readonly string[],
  query: Sql.Query,
  columns: readonly Sql.Name[],
): void {
  const { site } = context;
  const reads: Value[] = [];
  const noting: QueryContext["relationNamed"] = (here, path) => {
    const place = viewAt(path);
    if (place) reads.push(tuple([...place.map(constant), registered(here, ...place) ?? none]));
    return context.relationNamed(here, path);
  };
  const [plain = "", more] = name;
  const table = attempt(() =>
    withAlias(site, relationOf({ ...context, relationNamed: noting }, query), plain, columns),
  );
  const failure = isUnknown(table) ? table : unknownAt(site, "hint2schema does not model this view");
  register(
    site,
    entry,
    more === undefined ? plain : undefined,
    table && !isUnknown(table) ? newSqlView(site, frameOf(site, table), reads) : failure,
  );
  if (isRefusal(failure)) giveUp(failure);
}

/** A statement that we cannot follow may have changed the view that it names. */
function forgetNamed(context: QueryContext, { keywords, name }: Sql.Other, reason: Unknown): void {
  const path = name && orUndefined(() => pathIn(context, name));
  const changes = /^(?:create|alter|drop|cache|replace)$/.test(keywords[0] ?? "");
  const entry = keywords.includes("function")
    ? "function"
    : keywords.includes("global")
      ? "global view"
      : "view";
  const isLasting = keywords[0] === "create" && !keywords.some((word) => word.startsWith("temp"));
  if (changes && !isLasting) register(context.site, entry, path?.at(-1), reason);
  // A variable can stand wherever a column can.
  if (keywords[0] === "declare") register(context.site, "function", declaresVariables, reason);
}

const declaresVariables = "(variables)";

function execute(context: QueryContext, statement: Exclude<Sql.Statement, { kind: "query" }>): void {
  const { site } = context;
  switch (statement.kind) {
    case "createView": {
      const { scope, name, query, columns } = statement;
      if (scope === "permanent") relationOf(context, query);
      else {
        createView(
          context,
          scope === "global" ? "global view" : "view",
          pathIn(context, name),
          query,
          columns,
        );
      }
      break;
    }
    case "cacheTable":
      if (statement.query) createView(context, "view", pathIn(context, statement.name), statement.query, []);
      break;
    case "dropView": {
      const place = viewAt(pathIn(context, statement.name));
      if (place) register(site, ...place, none);
      break;
    }
    case "set":
    case "reset": {
      const key =
        statement.key === undefined ? unknownAt(site, "all settings are reset") : constant(statement.key);
      setSetting(site, key, statement.kind === "set" ? constant(statement.value) : none);
      break;
    }
    case "other":
      forgetNamed(context, statement, unknownAt(site, "hint2schema does not model this statement"));
  }
}

export interface SqlCall {
  sql: Value | undefined;
  args: Value | undefined;
  /** The values of the placeholders. Without them, braces are text like any other. */
  placeholders?: CallSite["keywords"];
  asFrame: AsSparkFrame;
}

/** Runs a statement, and returns its relation. */
export function runSql(call: CallSite, { sql, args, placeholders, asFrame }: SqlCall): Table {
  const written = asString(sql);
  if (!sql || written === undefined) return openTable(unreadFrame(call, "spark", sql));
  const [filled, views] = placeholders
    ? formatted(call, written, placeholders, asFrame)
    : [written, undefined];
  const session = sessionContext(call, sql, filled);
  const variables = registered(call, "function", declaresVariables);
  const context: QueryContext = {
    ...session,
    outer: isUnknown(variables) ? openTable(variables) : undefined,
    parameter: parameterIn(call, args),
    relationNamed: (site, path) =>
      views?.has(path.join()) ? relationIn(site, views.get(path.join())) : session.relationNamed(site, path),
  };
  call.env.run.step(filled.length >> 4);
  const parsed = parseStatement(filled, call.env.run.target);
  const unread = (span: Span, why: string): Unknown =>
    unknownAt({ ...call, at: context.placeOf(span) }, `hint2schema cannot read this SQL: ${why}`);
  if ("failure" in parsed) {
    const { failure } = parsed;
    if (failure.head) forgetNamed(context, failure.head, unread(failure, failure.reason));
    return openTable(unread(failure, failure.reason));
  }
  const [newer] = targetSupports(call, "spark4Sql") ? [] : parsed.newSyntax;
  if (newer) return openTable(unread(newer, `${newer.what} needs Spark 4`));
  if (parsed.tree.kind === "query") return { ...relationOf(context, parsed.tree.query), outer: undefined };
  execute(context, parsed.tree);
  return openTable(unreadFrame(call, "spark"));
}

/** Models `spark.sql(sqlQuery, args, **placeholders)`. */
export function sessionSql(call: CallSite): Value {
  const { args, keywords } = call;
  const placeholders = new Map([...keywords].filter(([name]) => name !== "sqlQuery" && name !== "args"));
  const table = runSql(call, {
    sql: args[0] ?? keywords.get("sqlQuery"),
    args: args[1] ?? keywords.get("args"),
    placeholders: placeholders.size > 0 ? placeholders : undefined,
    asFrame: (value) => ("library" in value && value.library === "spark" ? value : undefined),
  });
  return frameOf(call, table);
}
