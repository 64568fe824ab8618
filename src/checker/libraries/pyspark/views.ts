/** Temporary views, and what else SQL text can reach in a session. */
import type { CallSite, Site } from "../../domain/context.js";
import { argumentsOf, giveUp, items, known, orUndefined, text, unknownAt } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import { scalar } from "../../domain/samples.js";
import type { Table } from "../../domain/table.js";
import { asString, none, tuple, type Value } from "../../domain/values.js";
import { pathOf } from "../../relational/build.js";
import { type Entry, register, registered } from "../../relational/catalog.js";
import { openTable } from "../../relational/plans.js";
import type { SqlContext } from "../../relational/sql-expressions.js";
import { placesIn } from "../../relational/sql-places.js";
import { type QueryContext, withAlias, withSubqueries } from "../../relational/sql-queries.js";
import { objectModel } from "../common/object-model.js";
import { unreadFrame } from "../common/unknown-frames.js";
import { frameOf, relationIn, type SparkMethod } from "./relations.js";
import { registeredUdfCall } from "./udfs.js";

/** Returns the entry of the catalog that a name would be, if it can be a temporary view. */
export function viewAt(path: readonly string[]): [entry: Entry, name: string] | undefined {
  const [first = "", second, more] = path;
  if (second === undefined) return ["view", first];
  return more === undefined && first.toLowerCase() === "global_temp" ? ["global view", second] : undefined;
}

/**
 * A view that SQL makes is resolved again at each use. So it keeps the views that it has read, as triples of their
 * entries, names and values, and is known while those stay.
 */
export function newSqlView(site: Site, frame: Value, reads: readonly Value[]): Value {
  return newObject(site, "SqlView", { " frame": frame, " reads": tuple(reads) });
}

function relationOfView(site: Site, view: Value): Table {
  if (view.kind !== "object") return relationIn(site, view);
  for (const read of items(site, attributeIn(site, view, " reads"))) {
    const [entry, name, value = none] = read.kind === "tuple" ? read.items : giveUp();
    const now = registered(site, text(entry) as Entry, text(name)) ?? none;
    if (now !== value) giveUp(unknownAt(site, `\`${text(name)}\`, which this view reads, has been replaced`));
    if (now.kind === "object") relationOfView(site, now);
  }
  return relationIn(site, attributeIn(site, view, " frame"));
}

/** Returns the relation of a view. That of any other name is read at run time. */
export function relationNamed(site: Site, path: readonly string[]): Table {
  const place = viewAt(path);
  const view = place && registered(site, ...place);
  return view ? relationOfView(site, view) : openTable(unreadFrame(site, "spark"));
}

/** Models `spark.table(name)`. */
export function tableNamed(call: CallSite): Value {
  const name = asString(call.args[0] ?? call.keywords.get("tableName"));
  const path = name === undefined ? undefined : orUndefined(() => pathOf(name));
  if (!path) return unreadFrame(call, "spark", call.args[0]);
  return frameOf(call, withAlias(call, relationNamed(call, path), known(path.at(-1))));
}

function registeredCall(site: Site, name: string): ReturnType<NonNullable<SqlContext["udf"]>> {
  const udf = registered(site, "function", name);
  return udf && ((here, args) => registeredUdfCall(here, udf, name, args));
}

/** `sql` is the value of the text, whose place is where errors in it point. */
export function sessionContext(site: Site, sql: Value, written = text(sql)): QueryContext {
  const placeOf = placesIn(written, sql.at ?? site.at);
  return withSubqueries({ site, placeOf, relationNamed, udf: (name) => registeredCall(site, name) });
}

function creating(entry: Entry): SparkMethod {
  return (frame, call) => {
    const name = call.partial ? undefined : asString(call.args[0] ?? call.keywords.get("name"));
    const [plain, more] = name === undefined ? [] : (orUndefined(() => pathOf(name)) ?? []);
    register(call, entry, more === undefined ? plain : undefined, frame);
    call.env.run.raisePoints++;
    return none;
  };
}

export const viewMethods: Record<string, SparkMethod> = {
  createTempView: creating("view"),
  createOrReplaceTempView: creating("view"),
  registerTempTable: creating("view"),
  createGlobalTempView: creating("global view"),
  createOrReplaceGlobalTempView: creating("global view"),
};

export const catalogModel = objectModel({
  method(_, name, call) {
    if (name !== "dropTempView" && name !== "dropGlobalTempView") giveUp();
    register(
      call,
      name === "dropTempView" ? "view" : "global view",
      asString(argumentsOf(call, "viewName").viewName),
      none,
    );
    return scalar("bool");
  },
});
