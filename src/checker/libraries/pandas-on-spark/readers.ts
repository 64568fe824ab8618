/** The readers of pandas-on-Spark, each of which sets up Spark's. */
import type { CallSite } from "../../domain/context.js";
import { argumentsOf, giveUp, makeFrame, text } from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { isNone, type Value } from "../../domain/values.js";
import { fromSpark } from "../../relational/conversions.js";
import { fileRelation } from "../pyspark/file-relations.js";
import { structIn } from "../pyspark/readers.js";

function readWithSchema(call: CallSite, given: Value | undefined, format?: Value): Value {
  const schema = (given?.kind !== "list" && structIn(call, given)) || giveUp();
  const name = format && !isNone(format) ? text(format).toLowerCase() : "parquet";
  const table = fileRelation(call, { format: name, paths: [], options: new Map(), schema });
  return makeFrame(call, "pandas-on-spark", "frame", fromSpark(call, table, call.keywords.get("index_col")));
}

export const readers: Record<string, Model> = {
  "pyspark.pandas.read_csv"(call) {
    const signature = "path * names sep header index_col quotechar escapechar comment encoding";
    return readWithSchema(call, argumentsOf(call, signature).names);
  },
  "pyspark.pandas.read_spark_io"(call) {
    const { args, keywords } = call;
    return readWithSchema(call, args[2] ?? keywords.get("schema"), args[1] ?? keywords.get("format"));
  },
};
