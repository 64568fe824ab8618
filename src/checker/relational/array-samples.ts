/** Lists on their way into a Spark column and back out. Each way makes a copy. */
import type { DataType } from "../../schema/types.js";
import { newList } from "../domain/collections.js";
import type { Site } from "../domain/context.js";
import { attempt, items, orUndefined } from "../domain/modelling.js";
import { isMissing, isPlainValue, scalar } from "../domain/samples.js";
import { isNone, type Value } from "../domain/values.js";
import { isOn } from "../dtypes/settings.js";
import { keptAs } from "./conversions.js";

/** Copies a list into a column of arrays, and leaves any other sample as it is. */
export function copiedIn(site: Site, sample: Value, type: DataType): Value {
  if (sample.kind !== "list" || typeof type === "string" || type.type !== "array") return sample;
  const all = orUndefined(() => items(site, sample));
  const isPlain = (item: Value): boolean => (isMissing(item) ? isNone(item) : isPlainValue(item));
  return all?.every(isPlain)
    ? scalar("array", { items: all.map((item) => keptAs(item, type.elementType)) })
    : scalar("array");
}

/** Through Arrow a list comes out as a NumPy array, whose dtype depends on the whole column and stays unknown. */
export function copiedOut(site: Site, sample: Value): Value {
  if (sample.kind !== "scalar" || !sample.items) return sample;
  return attempt(() => isOn(site, "arrow")) === false
    ? newList(site.env.run.heap, sample.items)
    : scalar("array");
}
