/** The methods that give one value for a column, or for each row: `sum`, `mean`, `max` and the like. */
import { type Site, targetSupports } from "../../domain/context.js";
import {
  type Arguments,
  argumentsOf,
  flag,
  giveUp,
  integerOf,
  known,
  type Method,
  rowNamed,
  tableOf,
} from "../../domain/modelling.js";
import {
  boundOf,
  classOf,
  isFloatClass,
  isMissing,
  isPositive,
  mayBeInfinite,
  nan,
  scalar,
  someFloat,
  traitsOf,
} from "../../domain/samples.js";
import { exactRows, type Rows, type Table, type TableColumn } from "../../domain/table.js";
import { asNumber, constant, isUnknown, none, type Value } from "../../domain/values.js";
import { stored } from "../../dtypes/casts.js";
import { outcomeOf } from "../../dtypes/measured.js";
import { isFloat, isMasked } from "../../dtypes/pandas.js";
import { kindOf, operandAt } from "../../relational/operands.js";
import { anyFloat } from "../numpy/numbers.js";
import { inDryRun, isBatch, typicalSample, uniform } from "./batch-columns.js";
import { columnLabels, derive } from "./derive.js";
import { columnOfResults } from "./elements.js";
import { isAlongRows } from "./method-row.js";
import { recordOf } from "./records.js";
import { labelledSeries, zipped } from "./sequences.js";
import { computedValue, withTraits } from "./traits.js";

export function mayHoldInfinity({ dtype, samples }: TableColumn): boolean {
  return isFloat(known(dtype)) && samples.some(mayBeInfinite);
}

/** Computes the result, where it does not depend on the order in which NumPy adds the numbers up. */
function exactResult(name: string, numbers: readonly number[]): number | undefined {
  const sorted = numbers.toSorted((a, b) => a - b);
  const [low = NaN, high = NaN] = [0.5, 0].map((half) => sorted[Math.floor(sorted.length / 2 - half)]);
  const isSummable = numbers.every((each) => Number.isInteger(each * 1024) && Math.abs(each) < 2 ** 26);
  const sum = isSummable ? numbers.reduce((a, b) => a + b, 0) : NaN;
  const [min, max, median, mean] = [sorted[0], sorted.at(-1), (low + high) / 2, sum / numbers.length];
  const [any, all] = [Number(numbers.some(Boolean)), Number(numbers.every(Boolean))];
  const result = rowNamed({ min, max, median, mean, sum, any, all }, name);
  return Math.abs(result ?? NaN) < 2 ** 53 ? result : undefined;
}

/** A reduction, with the arguments of its call. */
interface Reduction extends Site {
  name: string;
  given: Arguments;
}

/** `of` is the class of the result, for a column that has enough values. */
function reduceSamples(site: Reduction, column: TableColumn, rows: Rows, of: string): Value {
  const { name, given } = site;
  const dtype = known(column.dtype);
  const present = column.samples.filter((sample) => !isMissing(sample));
  const sure = present.filter((sample) => !isUnknown(sample)).length;
  const isSolid = sure === column.samples.length;
  if (name === "nunique") return scalar(of);
  if (name === "count") {
    return scalar(of, { value: rows.exact && sure === present.length ? sure : undefined });
  }
  if (dtype === "object" || (!isSolid && !flag(site, given.skipna, true))) giveUp();

  const isSpread = name === "std" || name === "var";
  const needed = isSpread ? integerOf(given.ddof, 1) + 1 : /^(?:sum|prod|any|all)$/.test(name) ? 0 : 1;
  const least = rows.exact ? sure : isSolid ? rows.least : 0;
  const numbers = present.map((sample) => Number(asNumber(sample)));
  const isKnown = rows.exact && dtype !== "float32" && numbers.every(Number.isFinite);
  const isFinite = of === "np.bool" || !mayHoldInfinity(column);
  const largest = present.reduce((most, each) => Math.max(most, boundOf(each)), 1);
  const count = rows.exact ? rows.size : 2 ** 40;
  const bound = { sum: largest * count, prod: largest ** count, var: 4 * largest ** 2 }[name] ?? 2 * largest;
  if (least >= needed && isFinite) {
    const isAbove = isSpread ? isKnown && new Set(numbers).size > 1 : least > 0 && present.every(isPositive);
    return scalar(of, {
      value: isKnown ? exactResult(name, numbers) : undefined,
      bound: isFloatClass(of) ? someFloat(bound).bound : undefined,
      isPositive: (isAbove && name !== "prod") || undefined,
      unit: /\[(\w+)/.exec(dtype)?.[1],
    });
  }
  if (of !== "np.float64" || isMasked(dtype)) giveUp();
  if (rows.exact && present.length < needed) return nan;
  return { ...anyFloat(site, bound), nullIfEmpty: isFinite && isSolid && needed === 1 ? rows : undefined };
}

function reduced(site: Reduction, column: TableColumn, rows: Rows): Value {
  const { name } = site;
  const signature = `x.${name === "quantile" ? "median" : name}()`;
  const [found = ""] = known(outcomeOf("pandas", site.env.run.target, signature, kindOf(column)));
  // A quantile has the class of the median, except in these columns.
  if (!found.startsWith("=") || (name === "quantile" && /float32|bool|Int/.test(kindOf(column)))) giveUp();
  const of = found.slice(1);
  site.env.run.step(rows.size >> 3);
  site.env.run.raisePoints++;
  if (!isBatch(site, rows)) return reduceSamples(site, column, rows, of);
  const sample = typicalSample(site, column);
  const result = computedValue(of, name, [sample], true);
  const isCount = name === "count" || name === "nunique";
  return isCount ? withTraits(result, { someNull: false, widens: false, unsettled: false }) : result;
}

/** Returns the dtype that a frame's columns get when they are taken together. */
function commonDtype({ columns }: Table): string {
  const dtypes = [...new Set(columns.map(({ dtype }) => known(dtype)))].sort().join();
  return /^(?:bool|int64|float64)$/.test(dtypes) ? dtypes : dtypes === "float64,int64" ? "float64" : giveUp();
}

function reducedAcross(site: Reduction, table: Table): TableColumn {
  const { columns, rows } = table;
  const dtype = commonDtype(table);
  if (isBatch(site, rows)) {
    const samples = columns.map((column) => typicalSample(site, column));
    const widest = known(samples.find((sample) => classOf(sample) === "float") ?? samples[0]);
    const row = uniform(dtype, withTraits(widest, traitsOf(...samples)), rows);
    return columnOfResults(site, [reduced(site, row, rows)], rows);
  }
  site.env.run.step(rows.size * (8 + columns.length));
  const width = { ...exactRows(columns.length), exact: rows.exact };
  const results = Array.from({ length: rows.size }, (_, row) => {
    const samples = columns.map((column) => stored(operandAt(column, row), dtype));
    return reduced(site, { label: none, dtype, samples }, width);
  });
  const column = columnOfResults(site, results, exactRows(rows.size));
  // In a frame of no rows, these three give floats whatever the columns hold.
  const mayDiffer = rows.least === 0 && /^(?:min|max|nunique)$/.test(site.name) && column.dtype !== "float64";
  return rows.size === 0 || mayDiffer ? giveUp() : column;
}

export function reduction(name: string): Method {
  return (frame, call) => {
    const given = argumentsOf(call, name === "quantile" ? "q" : "axis * ddof skipna");
    if (given.q && !isFloatClass(classOf(given.q))) giveUp();
    const table = tableOf(call, frame);
    const site = { env: call.env, at: call.at, name, given };
    if (frame.form !== "frame") return reduced(site, known(table.columns[0]), table.rows);
    if (name !== "quantile" && isAlongRows(call)) {
      return derive(call, frame, { ...table, columns: [reducedAcross(site, table)] }, "copy", "series");
    }
    const labels = columnLabels(table.columns);
    const results = table.columns.map((column) => reduced(site, column, table.rows));
    if (inDryRun(call)) return recordOf(call, zipped(labels, results));
    // In pandas 1, a frame of no rows gives floats.
    if (commonDtype(table) !== "float64" && table.rows.least === 0 && !targetSupports(call, "pandas2")) {
      giveUp();
    }
    const label = name === "quantile" ? (given.q ?? constant(0.5)) : none;
    return labelledSeries(call, table, columnOfResults(call, results, exactRows(labels.length), label));
  };
}
