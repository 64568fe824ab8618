/** The functions and classes of NumPy, pandas and PySpark that make frames, or what frames are made with. */
import type { CallSite, Model } from "../../domain/context.js";
import { objectsOf } from "../../domain/frames.js";
import {
  argumentsOf,
  attempt,
  unknownAt,
  entries,
  giveUp,
  items,
  known,
  makeFrame,
  refuse,
  tableOf,
  text,
} from "../../domain/modelling.js";
import { newObject } from "../../domain/objects.js";
import { someRows, type TableColumn } from "../../domain/table.js";
import { reachableFrom, unknown } from "../../domain/unknown.js";
import { asString, constant, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { castColumn } from "../../dtypes/casts.js";
import { dtypeText, isFloat, isInteger } from "../../dtypes/pandas.js";
import { bareSparkType } from "../../dtypes/spark-type.js";
import { resolve } from "../../hints/resolve.js";
import { readArguments } from "../../python/calls.js";
import { defaultIndex, fromSpark } from "../../relational/conversions.js";
import { opaque } from "../../relational/names.js";
import { arrayModels, randomModels } from "../numpy/arrays.js";
import { constructFrame, constructSeries } from "../pandas/constructors.js";
import { indexModels } from "../pandas/index-constructors.js";
import { fromPandasObject } from "../pandas/shared-methods.js";
import { sparkFunction } from "../pyspark/functions.js";
import { applySettings, newBuilder, rangeTable, readTable } from "../pyspark/session.js";
import { constructType } from "../pyspark/type-classes.js";
import { typeObject } from "../pyspark/types.js";
import { libraryOfResult, unreadFrame } from "./unknown-frames.js";
import { reasonFor } from "./unmodelled.js";

function row(call: CallSite): Value {
  if (call.args.length > 0) {
    return call.keywords.size > 0 ? giveUp() : { ...tuple(call.args), fields: { of: "Row" } };
  }
  return { ...tuple([...call.keywords.values()]), fields: { of: "Row", names: [...call.keywords.keys()] } };
}

function namedTupleClass(call: CallSite): Value {
  const { field_names: given } = argumentsOf(call, "typename field_names");
  const names =
    asString(given)
      ?.split(/[\s,]+/)
      .filter(Boolean)
      .map(constant) ?? items(call, given);
  return newObject(call, "namedtuple", { _fields: tuple(names.map((name) => constant(text(name)))) });
}

/** `pd.read_csv` with the names and the dtype of every column. */
function readCsv(call: CallSite): Value {
  const { names, dtype } = argumentsOf(
    call,
    "filepath_or_buffer * names dtype sep delimiter header skiprows nrows encoding na_values",
  );
  const given =
    dtype?.kind === "dict"
      ? new Map(entries(call, dtype).map(([name, each]) => [text(name), each]))
      : undefined;
  const rows = someRows();
  const unread = unknownAt(call, "it is read at run time");
  const columns = items(call, names).map((label): TableColumn => {
    const column = castColumn(
      call,
      { label, dtype: unread, samples: [unread] },
      known(given ? given.get(text(label)) : dtype),
      true,
    );
    return /^datetime/.test(known(column.dtype)) ? giveUp() : column;
  });
  return makeFrame(call, "pandas", "frame", { index: [defaultIndex(rows)], columns, rows });
}

function readWithSchema(call: CallSite, schema: Value | undefined, format?: Value): Value {
  const table = readTable(call, schema && schema.kind !== "list" ? schema : giveUp(), format);
  return makeFrame(call, "pandas-on-spark", "frame", fromSpark(call, table, call.keywords.get("index_col")));
}

function dtypeTest(test: (dtype: string) => boolean): Model {
  return (call) => {
    const [given = none] = call.args;
    const column =
      given.kind === "frame" && given.form === "series" && given.library === "pandas"
        ? tableOf(call, given).columns[0]
        : undefined;
    return constant(
      test(
        column
          ? known(column.dtype)
          : given.kind === "dtype" || given.kind === "extension"
            ? dtypeText(given, call.env.run.target)
            : giveUp(),
      ),
    );
  };
}

const session: Model = (call) => newObject(call, "SparkSession");

const models: Record<string, Model> = {
  "collections.namedtuple": namedTupleClass,
  "pandas.DataFrame": (call) => constructFrame(call, "pandas"),
  "pandas.DataFrame.from_dict": (call) =>
    constructFrame({ ...call, args: [known(argumentsOf(call, "data").data)], keywords: new Map() }, "pandas"),
  "pandas.DataFrame.from_records"(call) {
    const { data = none, columns = none } = argumentsOf(call, "data * columns");
    return data.kind === "list" && items(call, data).length > 0
      ? constructFrame({ ...call, args: [data, none, columns], keywords: new Map() }, "pandas")
      : giveUp();
  },
  "pandas.Series": (call) => constructSeries(call, "pandas"),
  "pandas.read_csv": readCsv,
  "pandas.api.types.is_object_dtype": dtypeTest((dtype) => dtype === "object"),
  "pandas.api.types.is_bool_dtype": dtypeTest((dtype) =>
    dtype === "category" ? giveUp() : dtype.startsWith("bool"),
  ),
  "pandas.api.types.is_integer_dtype": dtypeTest((dtype) => isInteger(dtype)),
  "pandas.api.types.is_float_dtype": dtypeTest((dtype) => isFloat(dtype)),
  "pandas.api.types.is_numeric_dtype": dtypeTest((dtype) =>
    /^(?:Sparse|complex)/.test(dtype)
      ? giveUp()
      : isInteger(dtype) || isFloat(dtype) || dtype.startsWith("bool"),
  ),
  "pyspark.pandas.DataFrame": (call) => constructFrame(call, "pandas-on-spark"),
  "pyspark.pandas.Series": (call) => constructSeries(call, "pandas-on-spark"),
  "pyspark.pandas.from_pandas": (call) => fromPandasObject(call),
  "pyspark.pandas.range": (call) =>
    makeFrame(
      call,
      "pandas-on-spark",
      "frame",
      fromSpark(call, rangeTable(call, "start end step num_partitions"), undefined),
    ),
  "pyspark.pandas.read_csv": (call) =>
    readWithSchema(
      call,
      argumentsOf(call, "path * names sep header index_col quotechar escapechar comment encoding").names,
    ),
  "pyspark.pandas.read_spark_io": (call) =>
    readWithSchema(
      call,
      call.args[2] ?? call.keywords.get("schema"),
      call.args[1] ?? call.keywords.get("format"),
    ),
  "pyspark.pandas.typedef.as_spark_type"(call) {
    const { target } = call.env.run;
    const given = known(argumentsOf(call, "tpe").tpe);
    const mapped = bareSparkType(given, target);
    if ("type" in mapped) return typeObject(call, mapped.type);
    const [problem] = resolve(given, target, call.at).problems;
    return problem?.code === "unsupported-type"
      ? refuse(call, problem.message, problem.code, problem.help)
      : giveUp();
  },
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
  "pyspark.sql.Row": row,
  "pyspark.sql.SparkSession": session,
  "pyspark.sql.SparkSession.active": session,
  "pyspark.sql.SparkSession.getActiveSession": session,
  "pyspark.sql.SparkSession.Builder": (call) => newBuilder(call, "Builder"),
};

function modelNamed(name: string): Model | undefined {
  const [, module, rest = ""] =
    /^(pyspark\.sql\.types|pyspark\.sql\.functions|numpy\.random)\.(.*)/.exec(name) ?? [];
  if (module === "pyspark.sql.types") return (call) => constructType(rest, call);
  if (module === "pyspark.sql.functions") return (call) => sparkFunction(rest, call);
  const key = module ? rest : name;
  const tables = module ? [randomModels] : [models, arrayModels, indexModels];
  return tables.find((table) => Object.hasOwn(table, key))?.[key];
}

/** Undefined for a call whose result is no frame or column, and that we could not work out. */
export function callFrameFunction(name: string, call: CallSite): Value | undefined {
  // Most calls are of builtins.
  if (!/^(?:pandas|pyspark|numpy|collections)\./.test(name)) return undefined;
  const model = modelNamed(name);
  const library = libraryOfResult(name);
  const result = model && !call.partial ? attempt(() => model(call)) : undefined;
  if (result && !isUnknown(result)) return result;
  const isColumn = /^pyspark\.sql\.functions\.[a-z]/.test(name) && !/udt?f$/.test(name);
  if (!result && !library && !isColumn) return undefined;
  readArguments(call);
  const reason = reasonFor(call, `\`${name.replace(/.*\./, "")}\``, result);
  if (isColumn) return opaque(call, reason);
  if (library && /\.(?:read_|sql)/.test(name) && reason.cause.code === "unknown-value") {
    return {
      ...unreadFrame(call, library),
      cause: { ...unreadFrame(call, library).cause, needs: result?.cause.needs },
    };
  }
  return {
    ...unknown(reason.cause, library === "pandas-on-spark" ? [] : sharedWith(name, call)),
    fromLibrary: true,
    library,
  };
}

/** What is made from an array or a frame may be a view of it. A copy still shares the lists among its values. */
function sharedWith(name: string, { args, keywords }: CallSite): Value[] {
  const given = [...args, ...keywords.values()];
  const mayView = /\.(?:DataFrame|Series|asarray|array)$/.test(name);
  return reachableFrom(given).flatMap((each) =>
    each.kind !== "frame"
      ? []
      : keywords.has("copy") || (mayView && given.includes(each))
        ? [each]
        : objectsOf(each),
  );
}
