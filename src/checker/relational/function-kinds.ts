/** What kind of function a name is. */
import type { Target } from "../../schema/target.js";
import type { FunctionCall } from "../domain/spark-expression.js";
import { words } from "../domain/words.js";
import { signaturesOf } from "../dtypes/measured.js";

export type FunctionKind = "scalar" | "aggregate" | "window" | "generator";

const kinds: [FunctionKind, Set<string>][] = [
  ["aggregate", words("count sum avg mean min max first last collect_list collect_set stddev stddev_samp")],
  ["window", words("row_number rank dense_rank percent_rank cume_dist ntile lag lead nth_value")],
  ["generator", words("explode explode_outer")],
  ["scalar", words("and or not in isnotnull array struct grouping grouping_id")],
];

/** Returns undefined for a function that the target does not have built in. */
export function functionKind(_: Target, { name }: Pick<FunctionCall, "name">): FunctionKind | undefined {
  const isMeasured = !/^\w/.test(name) || signaturesOf("spark", `F.${name}(`).length > 0;
  return kinds.find(([, names]) => names.has(name))?.[0] ?? (isMeasured ? "scalar" : undefined);
}
