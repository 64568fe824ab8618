/** Lists on their way into a Spark column and back out. Each way makes a copy. */
import type { DataType } from "../../schema/types.js";
import { newList } from "../domain/collections.js";
import { attempt, items, type Site } from "../domain/modelling.js";
import { isMissing, isPlainCell, scalar } from "../domain/samples.js";
import { isNone, type Value } from "../domain/values.js";
import { isOn } from "../dtypes/settings.js";
import { keptAs } from "./conversions.js";

/** Any cell but a list is left as it is. */
export function copiedIn(site: Site, cell: Value, type: DataType): Value {
  if (cell.kind !== "list" || typeof type === "string" || type.type !== "array") return cell;
  const all = attempt(() => items(site, cell));
  const isPlain = (item: Value): boolean => (isMissing(item) ? isNone(item) : isPlainCell(item));
  return Array.isArray(all) && all.every(isPlain)
    ? scalar("array", { items: all.map((item: Value) => keptAs(item, type.elementType)) })
    : scalar("array");
}

/** Through Arrow it comes out as a NumPy array, whose dtype depends on the whole column. That stays unknown. */
export function copiedOut(site: Site, cell: Value): Value {
  if (cell.kind !== "scalar" || !cell.items) return cell;
  return attempt(() => isOn(site, "arrow")) === false
    ? newList(site.env.run.heap, cell.items)
    : scalar("array");
}
