/** Conversions to and from the frames of pandas and of Spark. */
import type { CallSite } from "../../domain/context.js";
import { argumentsOf, giveUp, makeFrame, type Method, tableOf } from "../../domain/modelling.js";
import { none, type Value } from "../../domain/values.js";
import { fromPandas, toPandas, toSpark } from "../../relational/conversions.js";

/** The methods that only pandas-on-Spark has. */
export const conversionMethods: Record<string, Method> = {
  to_pandas: (frame, call) => makeFrame(call, "pandas", frame.form, toPandas(call, tableOf(call, frame))),
  to_spark(frame, call) {
    const table = frame.form === "frame" ? tableOf(call, frame) : giveUp();
    return makeFrame(call, "spark", "frame", toSpark(call, table, argumentsOf(call, "index_col").index_col));
  },
};

export function fromPandasObject(call: CallSite): Value {
  const { pobj = none } = argumentsOf(call, "pobj");
  if (pobj.kind !== "frame" || (pobj.form !== "frame" && pobj.form !== "series")) return giveUp(pobj);
  const table = tableOf(call, pobj);
  return pobj.library === "pandas" || table.assumed
    ? makeFrame(call, "pandas-on-spark", pobj.form, fromPandas(call, table))
    : giveUp();
}
