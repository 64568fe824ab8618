/** The session, what builds it and sets it up, and its readers. */
import { parseSqlSetting } from "../../../parser/index.js";
import { asNullable, fieldOf, isStruct, structOf } from "../../../schema/types.js";
import { rangeLength } from "../../domain/collections.js";
import type { CallSite, Site } from "../../domain/context.js";
import { limits } from "../../domain/limits.js";
import {
  argumentsOf,
  attempt,
  entries,
  giveUp,
  items,
  known,
  makeFrame,
  unknownAt,
} from "../../domain/modelling.js";
import { attributeIn, newObject, setAttributeIn } from "../../domain/objects.js";
import type { Model, ObjectModel } from "../../domain/protocol.js";
import { exactRows, someRows, type Table } from "../../domain/table.js";
import {
  asInteger,
  asString,
  constant,
  integer,
  isNone,
  isUnknown,
  type LibraryObject,
  none,
  tuple,
  type Value,
} from "../../domain/values.js";
import { forgetSettings, setSetting } from "../../dtypes/settings.js";
import { objectModel } from "../common/object-model.js";
import { unreadFrame } from "../common/unknown-frames.js";
import { createDataFrame, refuseChars, sparkTable } from "./create.js";
import { schemaIn } from "./types.js";
import { makeUdf } from "./udfs.js";

/** A builder or a SparkConf: the settings that it has been given, as a tuple of pairs. */
export function newBuilder(site: Site, of: "Builder" | "SparkConf"): LibraryObject {
  return newObject(site, of, { settings: tuple([]) });
}

function settingsIn(site: Site, holder: Value): readonly Value[] {
  const found = attempt(() =>
    holder.kind === "object" ? items(site, attributeIn(site, holder, "settings")) : giveUp(holder),
  );
  const reason = isUnknown(found) ? found : unknownAt(site, "these settings are unknown");
  return found && !isUnknown(found) ? found : [tuple([reason, none])];
}

function applySettings(site: Site, holder: Value): void {
  for (const pair of settingsIn(site, holder)) {
    const [key = none, value = none] = pair.kind === "tuple" ? pair.items : [pair];
    setSetting({ ...site, at: value.at ?? site.at }, key, value);
  }
}

function builderMethod(builder: LibraryObject, name: string, call: CallSite): Value {
  if (name === "getOrCreate") return (applySettings(call, builder), newObject(call, "SparkSession"));
  if (/^(?:appName|master|enableHiveSupport|setAppName|setMaster|setExecutorEnv|setSparkHome)$/.test(name)) {
    return builder;
  }
  const {
    key,
    value = none,
    conf,
    map,
    pairs,
  } = argumentsOf(
    call,
    name === "setAll" ? "pairs" : /^(?:config|set)$/.test(name) ? "key value conf * map" : giveUp(),
  );
  const many = (): readonly Value[] =>
    map ? entries(call, map).map(tuple) : items(call, pairs).map((pair) => tuple(items(call, pair)));
  const found = conf ? settingsIn(call, conf) : key ? [tuple([key, value])] : attempt(many);
  const added = Array.isArray(found)
    ? (found as Value[])
    : [tuple([isUnknown(found) ? found : unknownAt(call, "these settings are unknown"), none])];
  // A SparkConf, and the builder before 3.4, write a bool as Python does.
  const capitalises = builder.of === "SparkConf";
  const written = added.map((pair) => {
    const [name = none, each = none] = pair.kind === "tuple" ? pair.items : [];
    return capitalises && each.kind === "constant" && typeof each.value === "boolean"
      ? tuple([name, { ...each, value: each.value ? "True" : "False" }])
      : pair;
  });
  attempt(() => setAttributeIn(call, builder, "settings", tuple([...settingsIn(call, builder), ...written])));
  return builder;
}

/** `spark.range`, which `ps.range` also calls. */
export function rangeTable(call: CallSite, signature: string): Table {
  const { start: first, end, step = integer(1) } = argumentsOf(call, signature);
  const schema = structOf([fieldOf("id", "long", false)]);
  const [start, stop, by] = (end ? [first, end, step] : [integer(0), first, step]).map(asInteger);
  if (start === undefined || stop === undefined || !by) return sparkTable(call, schema);
  const length = Number(rangeLength({ kind: "range", start, stop, step: by }));
  if (length > limits.items) return sparkTable(call, schema, someRows(length));
  return sparkTable(
    call,
    schema,
    exactRows(length),
    Array.from({ length }, (_, row) => [constant(start + BigInt(row) * by)]),
  );
}

function sessionMethod(name: string, call: CallSite): Value {
  if (name === "createDataFrame") return createDataFrame(call);
  if (name === "range")
    return makeFrame(call, "spark", "frame", rangeTable(call, "start end step numPartitions"));
  if (name === "stop") return (setSetting(call, unknownAt(call, "the session ends here"), none), none);
  if (name !== "sql" && name !== "table") giveUp();
  const setting = parseSqlSetting(asString(call.args[0]) ?? "");
  if (setting) setSetting(call, constant(setting.key), constant(setting.value ?? null));
  return unreadFrame(call, "spark");
}

/** What Spark reads from files is nullable, whatever the schema says. Other sources have schemas of their own. */
export function readTable(site: Site, schema: Value, format: Value | undefined): Table {
  if (format && !/^(?:csv|json|parquet|orc|avro|xml|text)$/i.test(asString(format) ?? "")) giveUp(format);
  const type = schemaIn(site, schema);
  refuseChars(site, type);
  return isStruct(type) ? sparkTable(site, asNullable(type)) : giveUp();
}

function readerMethod(reader: LibraryObject, name: string, call: CallSite): Value {
  if (name === "option" || name === "options") return reader;
  if (name === "schema" || name === "format") {
    setAttributeIn(
      call,
      reader,
      name,
      known(call.args[0] ?? call.keywords.get(name === "schema" ? name : "source")),
    );
    return reader;
  }
  if (!/^(?:csv|json|parquet|orc|xml|load)$/.test(name)) return unreadFrame(call, "spark");
  const position = name === "load" ? 2 : /^(?:csv|json)$/.test(name) ? 1 : -1;
  const passed =
    position > 0 || name === "xml" ? (call.args[position] ?? call.keywords.get("schema")) : undefined;
  const schema = passed && !isNone(passed) ? passed : attributeIn(call, reader, "schema");
  const format =
    name === "load"
      ? (call.args[1] ?? call.keywords.get("format") ?? attributeIn(call, reader, "format"))
      : undefined;
  if (!schema || isNone(schema)) return unreadFrame(call, "spark");
  return makeFrame(
    call,
    "spark",
    "frame",
    readTable(call, schema, format && isNone(format) ? undefined : format),
  );
}

function sessionAttribute(site: Site, session: LibraryObject, name: string): Value | undefined {
  if (/^(?:createDataFrame|range|sql|table)$/.test(name)) return { kind: "method", receiver: session, name };
  if (name === "read" || name === "readStream") {
    return newObject(site, "Reader", { schema: none, format: none });
  }
  if (name === "builder") return newBuilder(site, "Builder");
  return name === "conf"
    ? newObject(site, "RuntimeConfig")
    : name === "udf"
      ? newObject(site, "UDFRegistration")
      : undefined;
}

const builderModel = objectModel({ method: builderMethod, isChangedBy: () => true });

export const sessionModels: Record<string, ObjectModel<LibraryObject>> = {
  Builder: builderModel,
  SparkConf: builderModel,
  Reader: objectModel({ method: readerMethod, takesPartialCalls: true, resultOf: () => "spark" }),
  SparkSession: {
    ...objectModel({
      attribute: sessionAttribute,
      otherAttribute: { aliases: [] },
      method: (_, name, call) => sessionMethod(name, call),
      resultOf: (name) => (name === "createDataFrame" || name === "range" ? "spark" : undefined),
    }),
    escapes: forgetSettings,
  },
  RuntimeConfig: {
    ...objectModel({
      method(_, name, call) {
        const { key = none, value = none } =
          name === "set" || name === "unset" ? argumentsOf(call, "key value") : giveUp();
        setSetting(call, key, value);
        return none;
      },
      isChangedBy: (name) => name === "set",
    }),
    escapes: forgetSettings,
  },
  UDFRegistration: objectModel({
    method: (_, name, call) =>
      name === "register" ? makeUdf({ ...call, args: call.args.slice(1) }, false) : giveUp(),
  }),
};

const session: Model = (call) => newObject(call, "SparkSession");

export const sessionFunctions: Record<string, Model> = {
  "pyspark.SparkConf": (call) => newBuilder(call, "SparkConf"),
  "pyspark.SparkContext"(call) {
    const conf = call.keywords.get("conf");
    if (conf) applySettings(call, conf);
    return newObject(call, "SparkContext");
  },
  "pyspark.SparkContext.getOrCreate"(call) {
    const { conf } = argumentsOf(call, "conf");
    if (conf) applySettings(call, conf);
    return newObject(call, "SparkContext");
  },
  "pyspark.sql.SparkSession": session,
  "pyspark.sql.SparkSession.active": session,
  "pyspark.sql.SparkSession.getActiveSession": session,
  "pyspark.sql.SparkSession.Builder": (call) => newBuilder(call, "Builder"),
};
