/** PySpark's DataFrame API. Start reading here. */
import type { CallSite } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { attempt, giveUp, known } from "../../domain/modelling.js";
import type { ObjectModel } from "../../domain/protocol.js";
import type { LibraryModel } from "../../domain/registry.js";
import { isUnknown, type Ref, ref, type Value } from "../../domain/values.js";
import { lastName, words } from "../../domain/words.js";
import { opaque } from "../../relational/names.js";
import { callFunction, frameFunctions } from "../common/functions.js";
import { onUnknownFrame } from "../common/model.js";
import { objectModel, ownerOf } from "../common/object-model.js";
import { reasonFor } from "../common/unmodelled.js";
import { columnModel } from "./column-methods.js";
import { sparkFrames } from "./frames.js";
import { sparkFunction } from "./functions.js";
import { declaredResult, sparkMethods } from "./methods.js";
import { namedRow, newRow } from "./rows.js";
import { newBuilder, sessionFunctions, sessionModels } from "./session.js";
import { constructType, typeModels } from "./type-classes.js";
import { udfModel } from "./udfs.js";

/** A function of `pyspark.sql.functions` gives a Column, even if we cannot tell what that holds. */
function callColumnFunction(name: string, call: CallSite): Value | undefined {
  const short = name.slice("pyspark.sql.functions.".length);
  if (!/^[a-z]/.test(short) || /udt?f$/.test(short)) {
    return call.partial ? undefined : callFunction(name, call, () => sparkFunction(short, call));
  }
  const result = call.partial ? undefined : attempt(() => sparkFunction(short, call));
  if (result && !isUnknown(result)) return result;
  python(call).readArguments(call);
  return opaque(call, reasonFor(call, `\`${lastName(name)}\``, result));
}

const nameModel: ObjectModel<Ref> = {
  attribute: (site, owner, name) =>
    name === "builder" && owner.name === "pyspark.sql.SparkSession" ? newBuilder(site, "Builder") : undefined,
  call({ name }, call) {
    if (name.startsWith("pyspark.sql.functions.")) return callColumnFunction(name, call);
    if (!name.startsWith("pyspark.sql.types.") || call.partial) return undefined;
    return callFunction(name, call, () => constructType(name.slice("pyspark.sql.types.".length), call));
  },
  annotates: ({ name }) =>
    name === "pyspark.sql.SparkSession" ? { kind: "object", of: "SparkSession" } : undefined,
};

const declaresResult = /^(?:mapIn|applyIn)(?:Pandas|Arrow)$/;

export const pyspark: LibraryModel = {
  packages: ["pyspark"],
  synonyms: {
    "pyspark.sql.functions.DataFrame": "pyspark.sql.DataFrame",
    "pyspark.sql.dataframe.DataFrame": "pyspark.sql.DataFrame",
    "pyspark.sql.session.SparkSession": "pyspark.sql.SparkSession",
    "pyspark.sql.types.Row": "pyspark.sql.Row",
    "pyspark.Row": "pyspark.sql.Row",
    "pyspark.conf.SparkConf": "pyspark.SparkConf",
    "pyspark.context.SparkContext": "pyspark.SparkContext",
    ...Object.fromEntries(
      "String Array Map Struct Data Numeric"
        .split(" ")
        .map((name) => [`pyspark.sql.functions.${name}Type`, `pyspark.sql.types.${name}Type`]),
    ),
  },
  notebookNames: { spark: { kind: "object", of: "SparkSession" }, udf: ref("pyspark.sql.functions.udf") },
  functions: frameFunctions({ ...sessionFunctions, "pyspark.sql.Row": newRow }),
  effect: (name) => (name.startsWith("pyspark.") ? "reads" : undefined),
  readingMethods:
    words(`alias createDataFrame cube dropDuplicates groupBy orderBy partitionBy repartition rollup
    schema select selectExpr toDF withColumns`),
  frames: { spark: sparkFrames },
  objects: {
    ...sessionModels,
    ...typeModels,
    UserDefinedFunction: udfModel,
    GroupedData: objectModel({
      method: (_, name, call) => (/^applyIn(?:Pandas|Arrow)$/.test(name) ? declaredResult(call) : giveUp()),
      resultOf: () => "spark",
    }),
    na: objectModel({
      method: (accessor, name, call) =>
        /^(?:drop|fill)$/.test(name)
          ? known(sparkMethods[`${name}na`])(ownerOf(call, accessor), call)
          : giveUp(),
      resultOf: () => "spark",
    }),
  },
  kinds: {
    ref: nameModel,
    expression: columnModel,
    tuple: { call: namedRow },
    unknown: {
      method: (receiver, name, call) =>
        declaresResult.test(name)
          ? onUnknownFrame(receiver, name, call, () => declaredResult(call))
          : undefined,
    },
  },
};
