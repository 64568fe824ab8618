/** NumPy's functions, and Python's `abs` and `round`, when they are given a frame, a series or an array. */
import type { Site } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { giveUp, known, rowNamed, tableOf, unlessRefused } from "../../domain/modelling.js";
import { exactRows } from "../../domain/table.js";
import { constant, integer, none, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { signatureFor } from "../../dtypes/measured.js";
import { isMasked } from "../../dtypes/pandas.js";
import { operandAt } from "../../relational/operands.js";
import { isWideNumber } from "../numpy/numbers.js";
import { inDryRun } from "./batch-columns.js";
import { numpySelect, numpyWhere } from "./conditionals.js";
import { isPandas } from "./derive.js";
import { element } from "./elements.js";
import { type FunctionModel, type MethodTable, rowsFor } from "./method-row.js";
import { filledColumn } from "./sequence-data.js";
import { operate } from "./series-operations.js";
import { binaryOperation, elementwise } from "./series.js";

const ufuncs = `abs absolute fabs sqrt cbrt square exp expm1 log log2 log10 log1p sin cos tan tanh arctan radians
  degrees floor ceil trunc rint round sign negative isnan isinf isfinite logical_not maximum minimum hypot arctan2
  logical_and logical_or`;

export const ufuncNames = words(ufuncs);

/** Returns a function's name in the measured table. `np.fabs` gives floats, as `np.sqrt` does. */
export function tableName(name: string): string {
  const same: Record<string, string> = { "numpy.absolute": "np.abs", "numpy.fabs": "np.sqrt" };
  return rowNamed(same, name) ?? name.replace(/^builtins\./, "").replace(/^numpy\./, "np.");
}

function dtypesIn(site: Site, values: readonly Value[]): string {
  return values
    .filter(isPandas)
    .flatMap((each) => tableOf(site, each).columns.map(({ dtype }) => known(dtype)))
    .join();
}

function ufunc(operator: string): FunctionModel {
  return (call) => {
    const [first = none, second = none] = call.args;
    const isSingle = !call.args.some(isPandas);
    if (isSingle && (inDryRun(call) || call.args.length > 1 || !isWideNumber(first))) giveUp();
    const signature = known(signatureFor("pandas", tableName(`numpy.${operator}`), call));
    if (isSingle) {
      const rows = exactRows(1);
      const result = operate(call, rows, {
        signature,
        operator,
        operands: [filledColumn(call, none, first, rows)],
      });
      return element(operandAt(result, 0), known(result.dtype), true);
    }
    if (!/\by\b/.test(signature)) {
      return isPandas(first) ? elementwise(call, first, signature, operator) : giveUp();
    }
    if (dtypesIn(call, call.args).includes("object")) giveUp();
    return binaryOperation(call, operator, first, second, signature);
  };
}

/** Makes a function that calls a method of its first argument. `defaults` are where NumPy's differ from pandas'. */
export function asMethod(name: string, forms: RegExp, defaults: Record<string, Value> = {}): FunctionModel {
  return (call) => {
    const [receiver = none, ...args] = call.args;
    const keywords = new Map([...Object.entries(defaults), ...call.keywords]);
    // A masked column refuses the keywords that NumPy adds to `cumsum`, and NumPy then works on its values instead.
    if (name === "cumsum" && isMasked(dtypesIn(call, [receiver]))) giveUp();
    return isPandas(receiver) && forms.test(receiver.form)
      ? python(call).invoke({ kind: "method", receiver, name }, { ...call, args, keywords })
      : giveUp();
  };
}

function asOperator(operator: string): FunctionModel {
  return (call) => {
    const [left = none, right = none] = call.args;
    const isPlain = call.args.length === 2 && call.keywords.size === 0 && call.args.some(isPandas);
    return isPlain && !(operator === "**" && dtypesIn(call, call.args).includes("bool"))
      ? unlessRefused(() => binaryOperation(call, operator, left, right))
      : giveUp();
  };
}

export const numpyFunctions: MethodTable<FunctionModel> = {
  ...rowsFor(ufuncs, (name) => ({ model: ufunc(name) }), "numpy."),
  ...rowsFor("sum prod mean min max cumsum", (name) => ({ model: asMethod(name, /series/) }), "numpy."),
  ...rowsFor("std var", (name) => ({ model: asMethod(name, /series/, { ddof: integer(0) }) }), "numpy."),
  "numpy.median": { model: asMethod("median", /series/, { skipna: constant(false) }) },
  "numpy.add": { model: asOperator("+") },
  "numpy.subtract": { model: asOperator("-") },
  "numpy.multiply": { model: asOperator("*") },
  "numpy.divide": { model: asOperator("/") },
  "numpy.power": { model: asOperator("**") },
  "numpy.clip": { model: asMethod("clip", /series/) },
  "numpy.where": { model: numpyWhere },
  "numpy.select": { model: numpySelect },
  "builtins.abs": { model: asMethod("abs", /series|frame/) },
  "builtins.round": { model: asMethod("round", /series|frame/) },
};
