/** What kind of function a name is. */
import type { Target } from "../../schema/target.js";
import { rowNamed } from "../domain/modelling.js";
import type { FunctionCall } from "../domain/spark-expression.js";
import { builtInKind, type FunctionKind } from "../dtypes/functions.js";

export type { FunctionKind };

/** Not every release lists these among its functions: some are syntax, and some only the DataFrame API has. */
const unlisted: Record<string, FunctionKind> = {
  between: "scalar",
  "like several": "scalar",
  "with field": "scalar",
  "drop fields": "scalar",
  "unit add": "scalar",
  "unit diff": "scalar",
  "product of": "aggregate",
};

/** Returns undefined for a function that the target does not have built in. */
export function functionKind(target: Target, { name }: Pick<FunctionCall, "name">): FunctionKind | undefined {
  return rowNamed(unlisted, name) ?? builtInKind(target, name);
}
