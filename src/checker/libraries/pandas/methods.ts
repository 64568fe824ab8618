/** The method table of each form of object. */
import { type Method, rowNamed } from "../../domain/modelling.js";
import type { Frame } from "../../domain/values.js";
import { frameMethods } from "./frame-methods.js";
import type { MethodTable } from "./method-row.js";
import { arrayMethods, indexMethods, matrixMethods } from "./sequence-methods.js";
import { seriesMethods } from "./series-methods.js";

const tables: Record<Frame["form"], MethodTable> = {
  frame: frameMethods,
  series: seriesMethods,
  index: indexMethods,
  array: arrayMethods,
  matrix: matrixMethods,
};

export function methodOf({ form, library }: Frame, name: string): Method | undefined {
  const row = rowNamed(tables[form], name);
  return library === "pandas" || row?.onSpark ? row?.model : undefined;
}
