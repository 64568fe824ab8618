/** The methods and functions of pandas that combine, group and reshape frames. pandas-on-Spark has its own. */
import type { Method } from "../../domain/modelling.js";
import { concat } from "./combining/concat.js";
import { join, merge } from "./combining/merge.js";
import { namedAggregation } from "./grouping/aggregations.js";
import { groupby } from "./grouping/model.js";
import { valueCounts } from "./grouping/value-counts.js";
import { windowMethod } from "./grouping/window-arguments.js";
import { dropLevel, setAxis } from "./label-levels.js";
import type { FunctionModel, MethodTable } from "./method-row.js";
import { melt } from "./reshaping/melt.js";
import { pivot, pivotTable, unstack } from "./reshaping/pivot.js";

/** Makes a method of a function that takes the frame first. */
export function withFrameFirst(model: FunctionModel): Method {
  return (frame, call) => model({ ...call, args: [frame, ...call.args] });
}

/** Those that frames and series both have. */
export const relationMethods: MethodTable = {
  droplevel: { model: dropLevel, onSpark: true },
  expanding: { model: windowMethod("expanding"), onSpark: true },
  rolling: { model: windowMethod("rolling"), onSpark: true },
  groupby: { model: groupby },
  unstack: { model: unstack },
  value_counts: { model: valueCounts },
};

export const frameRelationMethods: MethodTable = {
  join: { model: join },
  melt: { model: withFrameFirst(melt) },
  merge: { model: withFrameFirst(merge) },
  pivot: { model: withFrameFirst(pivot) },
  pivot_table: { model: withFrameFirst(pivotTable) },
  set_axis: { model: setAxis },
};

export const relationFunctions: MethodTable<FunctionModel> = {
  "pandas.concat": { model: concat },
  "pandas.melt": { model: melt },
  "pandas.merge": { model: merge },
  "pandas.NamedAgg": { model: namedAggregation },
  "pandas.pivot": { model: pivot },
  "pandas.pivot_table": { model: pivotTable },
};
