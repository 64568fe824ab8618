/** Taking each row's value from one of two places: `where`, `mask`, `np.where`, `np.select` and `.loc[mask] = `. */
import type { CallSite, Site } from "../../domain/context.js";
import { argumentsOf, giveUp, items, known, type Method, tableOf } from "../../domain/modelling.js";
import { classOf, isMissing, nan, traitsOf } from "../../domain/samples.js";
import type { Rows, Table, TableColumn } from "../../domain/table.js";
import { type Frame, integer, isNone, none, type Value } from "../../domain/values.js";
import { stored } from "../../dtypes/casts.js";
import { outcomeOf } from "../../dtypes/measured.js";
import { anyOf, isInteger } from "../../dtypes/pandas.js";
import { array } from "../../libraries/numpy/arrays.js";
import { derive, overwrite } from "../../libraries/pandas/derive.js";
import { filled } from "../../libraries/pandas/sequence-data.js";
import { isColumn, kindOf, type Operand } from "../../libraries/pandas/series-operations.js";
import { findColumn, plainLabel, withColumn } from "../../relational/labels.js";
import { oneOf } from "./choices.js";
import { operandIn, sampleOf, typicalSample, unboxed, uniform } from "./columns.js";
import { watchColumns } from "./masked.js";
import { withTraits } from "./traits.js";

/** For each row, whether the mask is true there. Undefined where we cannot tell. */
type Truths = readonly (boolean | undefined)[];

/** `.loc` alone takes a null in its mask for false. */
function truthsIn(site: Site, table: Table, mask: Value, expected = true, isLocator = false): Truths {
  const column = operandIn(site, table, mask);
  if (!isColumn(column) || !(column.isMask ?? column.dtype === "bool")) giveUp();
  if (!isLocator) watchColumns(site, "where", column.samples);
  return column.samples.map((sample) =>
    table.rows.exact && sample.kind === "constant" && typeof sample.value === "boolean"
      ? sample.value === expected
      : undefined,
  );
}

function blended(
  site: Site,
  rows: Rows,
  dtype: string,
  truths: Truths,
  sides: readonly Operand[],
): TableColumn {
  if (rows.exact) {
    const at = (side: Operand, row: number): Value =>
      stored(isColumn(side) ? known(side.samples[row]) : side, dtype);
    const samples = truths.map((truth, row) =>
      truth === undefined
        ? oneOf(
            site,
            sides.map((side) => at(side, row)),
          )
        : at(known(sides[truth ? 0 : 1]), row),
    );
    return { label: none, dtype, samples };
  }
  const samples = sides.map((side) => sampleOf(site, side));
  watchColumns(site, dtype === "object" ? "print" : "where", samples);
  if (dtype === "object") return uniform(dtype, typicalSample(site, { label: none, dtype, samples }), rows);
  const traits = traitsOf(...samples);
  return uniform(
    dtype,
    withTraits(known(anyOf(dtype)), { ...traits, widens: isInteger(dtype) && traits.widens }),
    rows,
  );
}

function measuredDtype(site: Site, signature: string, sides: readonly Operand[]): string {
  const kinds = sides.map((side) => kindOf(side, "pandas"));
  const [found = ""] = known(outcomeOf("pandas", site.env.run.target, signature, ...kinds));
  const dtype = found.replace(/^array |\/.*/g, "").replace(/^str\d+$/, "object");
  return dtype === "raises" || dtype === "unknown" ? giveUp() : dtype;
}

/** The column where `keeps` is true, and `other` elsewhere. pandas widens it only if some row needs that. */
export function kept(
  site: Site,
  rows: Rows,
  column: TableColumn,
  keeps: Truths,
  other: Operand,
): TableColumn {
  const own = known(column.dtype);
  const isNull = !isColumn(other) && isMissing(other);
  const sides = [column, isNull || isColumn(other) ? other : unboxed(other)];
  if (isNull && own === "bool") giveUp();
  // The table's floats are whole, and pandas narrows those to fit an integer column.
  const needsFloats = /^int/.test(own) && (isNull || classOf(sampleOf(site, known(sides[1]))) === "float");
  const dtype = needsFloats ? "float64" : isNull ? own : measuredDtype(site, "x.where(mask(x), y)", sides);
  const result = { ...blended(site, rows, dtype, keeps, sides), label: column.label };
  // A column of float32 stays one if the other values fit it.
  const isNarrowed = own === "float32" && !isNull && traitsOf(sampleOf(site, known(sides[1]))).whole !== true;
  if (dtype === own && !isNarrowed) return result;
  if (!rows.exact) {
    return { ...result, samples: result.samples.map((sample) => withTraits(sample, { unsettled: true })) };
  }
  const needsIt = (sample: Value): boolean => isMissing(sample) || traitsOf(sample).whole === false;
  const isWidened = isInteger(own) && dtype === "float64";
  return isWidened && result.samples.some((sample, row) => keeps[row] === false && needsIt(sample))
    ? result
    : giveUp();
}

export function whereMethod(keepsWhereTrue: boolean): Method {
  return (frame, call) => {
    const { cond = none, other = nan } = argumentsOf(call, "cond other");
    const table = tableOf(call, frame);
    const keeps = truthsIn(call, table, cond, keepsWhereTrue);
    const column = kept(call, table.rows, known(table.columns[0]), keeps, operandIn(call, table, other));
    return derive(call, frame, { ...table, columns: [column] });
  };
}

function chosen(site: Site, table: Table, mask: Value, given: readonly Operand[]): TableColumn {
  const { rows } = table;
  const truths = truthsIn(site, table, mask);
  if (given.some((side) => !isColumn(side) && isNone(side))) {
    return blended(site, rows, "object", truths, given);
  }
  // Beside a text, NumPy turns a number into text too, or raises.
  const texts = given.filter((side) => classOf(sampleOf(site, side)) === "str");
  if (texts.length === 1 && !texts.every(isColumn)) giveUp();

  const isWide = given.every((side) => !isColumn(side) || /64|bool|object/.test(known(side.dtype)));
  const sides = given.map((side) => {
    if (isColumn(side)) return side;
    // The table has no sample for two single values, and NumPy 2 lets none of its own numbers count as Python's.
    return isWide
      ? filled(site, none, side, rows)
      : classOf(side)?.startsWith("np.")
        ? giveUp()
        : unboxed(side);
  });
  const dtype = measuredDtype(site, "np.where(mask(x if hasattr(x, 'isna') else y), x, y)", sides);
  return blended(site, rows, dtype, truths, sides);
}

function tableOfMask(site: Site, mask: Value | undefined): Table {
  return mask?.kind === "frame" && mask.library === "pandas" ? tableOf(site, mask) : giveUp(mask);
}

export function numpyWhere(call: CallSite): Value {
  const [mask = none, ...sides] = call.args;
  const table = sides.length === 2 ? tableOfMask(call, mask) : giveUp();
  const operands = sides.map((side) => operandIn(call, table, side));
  return array(call, "array", [chosen(call, table, mask, operands)], table.rows);
}

export function numpySelect(call: CallSite): Value {
  const { condlist, choicelist } = argumentsOf(call, "condlist choicelist default");
  const [masks, choices] = [items(call, condlist), items(call, choicelist)];
  const table = masks.length === choices.length ? tableOfMask(call, masks[0]) : giveUp();
  const otherwise = operandIn(call, table, call.args[2] ?? call.keywords.get("default") ?? integer(0));
  const column = masks.reduceRight<Operand>(
    (rest, mask, at) => chosen(call, table, mask, [operandIn(call, table, known(choices[at])), rest]),
    otherwise,
  );
  return isColumn(column) && !/32|16|8/.test(known(column.dtype))
    ? array(call, "array", [column], table.rows)
    : giveUp();
}

/** `frame.loc[mask, label] = value`. A new column starts as nulls. */
export function assignWhere(site: Site, frame: Frame, mask: Value, label: Value, value: Value): void {
  const table = tableOf(site, frame);
  const keeps = truthsIn(site, table, mask, false, true);
  const other = operandIn(site, table, value);
  const old = findColumn(table, label);
  const fresh = (): TableColumn => {
    const dtype = known((isColumn(other) ? other : filled(site, none, other, table.rows)).dtype);
    const isNumber = dtype === "int64" || dtype === "float64";
    if (!isNumber && classOf(sampleOf(site, other)) !== "str") giveUp();
    return blended(site, table.rows, isNumber ? "float64" : "object", keeps, [nan, other]);
  };
  const column = old ? kept(site, table.rows, old, keeps, other) : fresh();
  overwrite(site, frame, withColumn(table, { ...column, label: plainLabel(label) }));
}
