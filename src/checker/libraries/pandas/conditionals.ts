/** The operations that change some rows and keep the rest: `where`, `clip`, `replace`, `np.where` and their like. */
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import {
  argumentsOf,
  entries,
  flag,
  giveUp,
  items,
  known,
  type Method,
  tableOf,
} from "../../domain/modelling.js";
import {
  classOf,
  isInfinite,
  isMissing,
  isPlainValue,
  nan,
  sampleKey,
  traitsOf,
} from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import {
  asNumber,
  type Frame,
  integer,
  isNone,
  isUnknown,
  none,
  type Pairs,
  type Value,
} from "../../domain/values.js";
import { inferredColumn } from "../../dtypes/casts.js";
import { isMasked, isTime } from "../../dtypes/pandas.js";
import { computeSample, truthOfSample } from "../../relational/compute.js";
import { findColumn, plainLabel, withColumn } from "../../relational/labels.js";
import { isColumn, kindOf, type Operand, operandAt } from "../../relational/operands.js";
import { array } from "../numpy/arrays.js";
import { unboxed } from "../numpy/numbers.js";
import { isBatch } from "./batch-columns.js";
import { type Blend, blended, keepWhere, measuredDtype, type Truths } from "./blending.js";
import { isPandas, overwrite } from "./derive.js";
import { filledColumn } from "./sequence-data.js";
import { eachColumn, operandIn } from "./series.js";
import { withTraits } from "./traits.js";

/** Reads a mask row by row. Only `.loc` takes a null in it for false. */
function truthsIn(site: Site, table: Table, given: Value, expected = true, isLoc = false): Truths {
  const mask = operandIn(site, table, given);
  if (!isColumn(mask) || !(mask.isMask ?? mask.dtype === "bool")) giveUp();
  if (!isLoc && mask.samples.some(({ kind }) => kind === "ref")) giveUp();
  const truths = table.rows.exact ? mask.samples.map(truthOfSample) : [];
  return truths.map((truth) => (truth === undefined ? truth : truth === expected));
}

export function whereMethod(keepsWhereTrue: boolean): Method {
  return (frame, call) => {
    const { cond = none } = argumentsOf(call, "cond other");
    const other = call.args[1] ?? call.keywords.get("other") ?? nan;
    return eachColumn(call, frame, (column, table) => {
      const truths = truthsIn(call, table, cond, keepsWhereTrue);
      return keepWhere(call, { rows: table.rows, truths, sides: [column, operandIn(call, table, other)] });
    });
  };
}

export function clip(frame: Frame, call: CallSite): Value {
  const { lower = nan, upper = nan } = argumentsOf(call, "lower upper");
  const table = tableOf(call, frame);
  // pandas puts two single bounds in order.
  const isSwapped = truthOfSample(computeSample(">", [lower, upper].map(unboxed), "numpy", true));
  const bounded = (column: TableColumn, value: Value, side: number): TableColumn => {
    if (isMissing(value)) return column;
    if (/^bool/.test(known(column.dtype)) || (value.kind === "frame" && frame.form === "frame")) giveUp();
    const bound = operandIn(call, table, unboxed(value));
    const truths = column.samples.map((sample, row) => {
      const pair = [sample, operandAt(bound, row)];
      return pair.some(isMissing) || truthOfSample(computeSample(side ? "<=" : ">=", pair, "numpy", true));
    });
    return keepWhere(call, { rows: table.rows, truths, sides: [column, bound] });
  };
  const bounds = isSwapped ? [upper, lower] : [lower, upper];
  return eachColumn(call, frame, (column) => bounds.reduce(bounded, column));
}

/** Models `fillna` with a series. */
export function filledFrom(site: Site, table: Table, column: TableColumn, value: Value): TableColumn {
  if (isBatch(site, table.rows) && !traitsOf(...column.samples).someNull) return column;
  const truths = column.samples.map((sample) => (isUnknown(sample) ? undefined : !isMissing(sample)));
  return keepWhere(site, { rows: table.rows, truths, sides: [column, operandIn(site, table, value)] });
}

/** Whether `replace` leaves a sample alone when it looks for `old`. */
function differs(sample: Value, old: Value): boolean | undefined {
  const [a, b] = [classOf(sample), classOf(old)];
  if (!a || !isPlainValue(old) || (a === "bool") !== (b === "bool")) return undefined;
  if (a === "int" && isInfinite(old)) return true;
  if (a !== "missing" || b !== "missing") {
    return truthOfSample(computeSample("!=", [sample, unboxed(old)], "numpy", true));
  }
  return old.kind === "ref" && sampleKey(sample) !== sampleKey(old) ? undefined : false;
}

function replacements(call: CallSite): Pairs {
  const { to_replace: old = giveUp(), value } = argumentsOf(call, "to_replace value * regex");
  if (old.kind === "dict") return call.args[1] || call.keywords.has("value") ? giveUp() : entries(call, old);
  const news = value?.kind === "list" ? items(call, value) : undefined;
  const olds = old.kind === "list" ? items(call, old) : [old];
  return olds.map((each, at) => [each, known(news ? news[at] : value)]);
}

export function replaceValues(frame: Frame, call: CallSite): Value {
  const pairs = replacements(call);
  const isPattern = flag(call, call.keywords.get("regex"));
  if (pairs.length === 0 || pairs.some(([, to]) => !isPlainValue(to))) giveUp();
  return eachColumn(call, frame, (column, { rows }) => {
    const { label } = column;
    const isCertain = !isBatch(call, rows);
    const isText = isCertain && column.dtype === "object" && (kindOf(column) === "object/str" || giveUp());
    // None turns any column into one of objects.
    if (column.dtype !== "object" && pairs.some(([, to]) => isNone(to))) giveUp();
    // pandas 1 may give a narrow or masked column another dtype.
    const isOld = !targetSupports(call, "pandas2");
    if (isOld && /^(?:Int|Float|string|(?:int|float)(?!64))/.test(known(column.dtype)) && isCertain) giveUp();
    const result = pairs.reduce((before, [from, to]) => {
      const truths = column.samples.map((sample) => (isPattern ? undefined : differs(sample, from)));
      const sides: [TableColumn, Value] = [before, to];
      return isText
        ? blended(call, "object", { rows, truths, sides })
        : keepWhere(call, { rows, truths, sides });
    }, column);
    const { samples } = result;
    if (!isCertain) {
      return { ...result, samples: samples.map((each) => withTraits(known(each), { whole: undefined })) };
    }
    // pandas looks at a column of objects again afterwards.
    if (!isText || pairs.every(([, to]) => classOf(to) === "str")) return { ...result, label };
    const isOpen = pairs.some(([, to]) => isNone(to)) && samples.every((each) => classOf(each) !== "str");
    return rows.exact && !isOpen ? inferredColumn(call, label, samples) : giveUp();
  });
}

function chosen(site: Site, table: Table, mask: Value, given: Blend["sides"]): TableColumn {
  const { rows } = table;
  const truths = truthsIn(site, table, mask);
  const dtypes = given.filter(isColumn).map(({ dtype }) => known(dtype));
  const singles = given.filter((side): side is Value => !isColumn(side));
  const classes = singles.map((side) => (side.kind === "ref" ? giveUp() : classOf(side))).join();
  // Among objects, NumPy turns a time into an integer. Beside a text, it turns a number into text too, or raises.
  if (/time/i.test(classes) || (dtypes.some(isTime) && dtypes[0] !== dtypes[1])) giveUp();
  if (singles.some(isNone) && !dtypes.some(isMasked)) {
    return blended(site, "object", { rows, truths, sides: given });
  }
  if (classes.includes("str") && !given.every((side) => /str(?:ing)?$/.test(kindOf(side)))) giveUp();

  const isWide = dtypes.every((dtype) => /64|bool|object/.test(dtype)) && !/8|16|32/.test(classes);
  const measurable = (side: Operand): Operand => {
    // The table has no entry for two single values.
    if (isColumn(side) || isWide) return isColumn(side) ? side : filledColumn(site, none, side, rows);
    // Beside a narrow column, what a single value does depends on its size and on the release of NumPy.
    const isLarge = Math.abs(Number(asNumber(side) ?? 0)) > 127;
    return isLarge || /^np\.|^$/.test(classOf(side) ?? "") ? giveUp() : side;
  };
  const blend: Blend = { rows, truths, sides: [measurable(given[0]), measurable(given[1])] };
  const dtype = measuredDtype(site, "np.where(mask(x if hasattr(x, 'isna') else y), x, y)", blend);
  // A masked number comes out as an integer or a float, depending on its column's nulls.
  return dtype === "object" && /Int|Float/.test(dtypes.join()) ? giveUp() : blended(site, dtype, blend);
}

/** Each row takes the choice of the first mask that is true there. */
function selected(site: Site, masks: readonly Value[], choices: readonly Value[], otherwise: Value): Frame {
  const [first = none] = masks;
  const table = isPandas(first) && masks.length === choices.length ? tableOf(site, first) : giveUp(first);
  const column = masks.reduceRight(
    (rest, mask, at) => chosen(site, table, mask, [operandIn(site, table, choices[at] ?? none), rest]),
    operandIn(site, table, otherwise),
  );
  return array(site, "array", [column as TableColumn], table.rows);
}

export function numpyWhere(call: CallSite): Value {
  const { args } = call;
  return args.length === 3 ? selected(call, args.slice(0, 1), args.slice(1, 2), args[2] ?? none) : giveUp();
}

export function numpySelect(call: CallSite): Value {
  const { condlist, choicelist } = argumentsOf(call, "condlist choicelist default");
  const otherwise = call.args[2] ?? call.keywords.get("default") ?? integer(0);
  const choices = items(call, choicelist);
  // Its rules for None or a text beside numbers, and for narrow numbers, are not those of `np.where`.
  const all = [...choices, otherwise];
  const isText = (each: Value): boolean =>
    isNone(each) || kindOf(isPandas(each) ? known(tableOf(call, each).columns[0]) : each).endsWith("str");
  if ((choices.some(isNone) || all.some((each) => classOf(each) === "str")) && !all.every(isText)) giveUp();
  const result = selected(call, items(call, condlist), choices, otherwise);
  return /32|16|8/.test(known(tableOf(call, result).columns[0]?.dtype)) ? giveUp() : result;
}

/** Models `frame.loc[mask, label] = value`. A new column starts as nulls. */
export function assignWhere(site: Site, frame: Frame, mask: Value, label: Value, value: Value): void {
  const table = tableOf(site, frame);
  const { rows } = table;
  const truths = truthsIn(site, table, mask, false, true);
  // An array would have to be as long as the rows that the mask picks.
  const other = value.kind === "frame" && value.form !== "series" ? giveUp() : operandIn(site, table, value);
  const old = findColumn(table, label);
  const fresh = (): TableColumn => {
    const kind = kindOf(isColumn(other) ? other : filledColumn(site, none, other, rows));
    const dtype = /^(?:int|float)64$/.test(kind) ? "float64" : kind === "object/str" ? "object" : giveUp();
    return rows.size === 0 ? giveUp() : blended(site, dtype, { rows, truths, sides: [nan, other] });
  };
  const column = old ? keepWhere(site, { rows, truths, sides: [old, other] }, true) : fresh();
  // A series takes the column's place if there are no rows, and in pandas 1 if the mask picks them all.
  const mayReplace = targetSupports(site, "pandas2") ? rows.least === 0 : !truths.includes(true);
  if (mayReplace && isColumn(other) && other.dtype !== column.dtype && !isBatch(site, rows)) giveUp();
  overwrite(site, frame, withColumn(table, { ...column, label: plainLabel(label) }));
}
