/** The method table of each form of object. */
import type { CallSite } from "../../domain/context.js";
import { attempt, type Method, rowNamed } from "../../domain/modelling.js";
import type { Frame, Value } from "../../domain/values.js";
import { frameMethods } from "./frame-methods.js";
import { functionRows } from "./functions.js";
import type { MethodTable, Row } from "./method-row.js";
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

/**
 * Whether a call that is given rows treats each of them alone. It returns undefined for a function or an accessor's
 * method that has no row. A method that its own table lacks, or whose receiver is unknown, goes by that of a series or
 * a frame.
 */
export function isRowWise(called: Value, call: CallSite): boolean | undefined {
  const holds = ({ rowWise }: Pick<Row, "rowWise">): boolean =>
    rowWise === true || (rowWise !== undefined && attempt(() => rowWise(call)) === true);
  if (called.kind === "ref") {
    const row = rowNamed(functionRows, called.name);
    return row && holds(row);
  }
  if (called.kind !== "method" || /^(?:object|list)$/.test(called.receiver.kind)) return undefined;
  const { receiver, name } = called;
  const own = receiver.kind === "frame" ? tables[receiver.form] : {};
  return holds(rowNamed(own, name) ?? rowNamed(frameMethods, name) ?? rowNamed(seriesMethods, name) ?? {});
}
