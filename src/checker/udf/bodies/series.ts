/** The methods of pandas objects that only bodies need. A new one is a row in one of these tables. */
import type { CallSite, Site } from "../../domain/context.js";
import {
  argumentsOf,
  flag,
  giveUp,
  items,
  known,
  type Method,
  tableOf,
  text,
} from "../../domain/modelling.js";
import { classOf, isMissing, nan, traitsOf } from "../../domain/samples.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { asInteger, type Frame, isUnknown, none, type Value } from "../../domain/values.js";
import { outcomeOf } from "../../dtypes/measured.js";
import { derive } from "../../libraries/pandas/derive.js";
import { frameMethods } from "../../libraries/pandas/frame-methods.js";
import { kindOf } from "../../libraries/pandas/series-operations.js";
import { eachColumn } from "../../libraries/pandas/series.js";
import { isColumnAxis } from "../../libraries/pandas/shared-methods.js";
import { unknownColumn } from "../../relational/conversions.js";
import { isChoice } from "./choices.js";
import { casted, columnOfResults, operandIn, operated, typicalSample, uniform } from "./columns.js";
import { applyToColumns, applyToRows, applyToValues, lookingUp, withArguments } from "./mapping.js";
import { watchColumns } from "./masked.js";
import { note } from "./notes.js";
import { recordOf } from "./records.js";
import { kept, whereMethod } from "./selecting.js";
import { computedValue, isFloatClass, isIntegerClass, withTraits } from "./traits.js";
import { applyOperator } from "./values.js";

/** Each column through one signature of the table. */
export function throughTable(site: Site, frame: Frame, signature: string, operator: string): Frame {
  return eachColumn(site, frame, (column, { rows }) => ({
    ...operated(site, rows, { signature, operator, operands: [column] }),
    label: column.label,
  }));
}

function abstractly(rows: Rows): Rows {
  return rows.exact ? giveUp() : rows;
}

function reduced(site: Site, column: TableColumn, name: string): Value {
  const signature = `x.${name === "quantile" ? "median" : name}()`;
  const [found = ""] = known(outcomeOf("pandas", site.env.run.target, signature, kindOf(column, "pandas")));
  const sample = typicalSample(site, column);
  watchColumns(site, name, [sample]);
  const result = found.startsWith("=") ? computedValue(found.slice(1), name, [sample], true) : giveUp();
  const isCount = name === "count" || name === "nunique";
  return isCount ? withTraits(result, { someNull: false, widens: false, unsettled: false }) : result;
}

/** Along a row, the columns first get one dtype, as they do in a sum. */
function reducedAcross(site: Site, frame: Frame, name: string): Frame {
  const table = tableOf(site, frame);
  const dtypes = new Set(table.columns.map(({ dtype }) => known(dtype)));
  const isNumeric = [...dtypes].every((dtype) => dtype === "int64" || dtype === "float64");
  if (!isNumeric && (dtypes.size > 1 || !dtypes.has("bool"))) giveUp();
  const samples = table.columns.map((column) => typicalSample(site, column));
  const dtype = dtypes.has("float64") ? "float64" : known([...dtypes][0]);
  const all = withTraits(
    known(samples.find((sample) => classOf(sample) === "float") ?? samples[0]),
    traitsOf(...samples),
  );
  const value = reduced(site, uniform(dtype, all, table.rows), name);
  const column = columnOfResults(site, [value], abstractly(table.rows));
  return derive(site, frame, { ...table, columns: [column] }, "copy", "series");
}

export function isAlongRows({ args, keywords }: CallSite, position = 0): boolean {
  return isColumnAxis(args[position] ?? keywords.get("axis"));
}

function reduction(name: string): Method {
  return (frame, call) => {
    const { q } = argumentsOf(call, name === "quantile" ? "q" : "axis * ddof skipna");
    if (q && !isFloatClass(classOf(q))) giveUp();
    const { columns } = tableOf(call, frame);
    if (frame.form !== "frame") return reduced(call, known(columns[0]), name);
    if (name !== "quantile" && isAlongRows(call)) return reducedAcross(call, frame, name);
    return recordOf(
      call,
      columns.map((column) => [column.label, reduced(call, column, name)]),
    );
  };
}

/** The first row has nothing before it, so an integer column always becomes one of floats. */
function shifted(call: CallSite, frame: Frame): Frame {
  if (asInteger(argumentsOf(call, "periods").periods ?? none) === 0n) giveUp();
  return eachColumn(call, frame, (column, { rows }) => {
    const result = kept(call, abstractly(rows), column, [], nan);
    const { unsettled } = traitsOf(...column.samples);
    return { ...result, samples: result.samples.map((sample) => withTraits(sample, { unsettled })) };
  });
}

const clip: Method = (frame, call) => {
  const { lower, upper } = argumentsOf(call, "lower upper");
  return eachColumn(call, frame, (column, { rows }) =>
    [lower ?? [], upper ?? []].flat().reduce((before, bound) => {
      const operands = [before, isMissing(bound) || bound.kind === "frame" ? giveUp() : bound];
      const after = operated(call, abstractly(rows), { signature: "x.clip(v)", operator: "clip", operands });
      const unsettled = after.dtype !== before.dtype || traitsOf(...after.samples).unsettled;
      return {
        ...after,
        label: column.label,
        samples: after.samples.map((sample) => withTraits(sample, { unsettled })),
      };
    }, column),
  );
};

function extraArguments(call: CallSite, args: Value | undefined, own: RegExp): [Value[], Map<string, Value>] {
  return [
    args ? [...items(call, args)] : [],
    new Map([...call.keywords].filter(([name]) => !own.test(name))),
  ];
}

const mapValues: Method = (frame, call) => {
  const { arg = none, na_action: action } = argumentsOf(call, "arg na_action");
  const apply =
    arg.kind === "dict" ? lookingUp(call, arg) : arg.kind === "frame" ? giveUp() : withArguments(call, arg);
  return applyToValues(
    call,
    frame,
    action ? (sample = none) => (isMissing(sample) ? sample : apply(sample)) : apply,
  );
};

const apply: Method = (frame, call) => {
  const func = call.args[0] ?? known(call.keywords.get("func"));
  if (
    func.kind === "constant" ||
    call.args.length > 2 ||
    ["raw", "result_type"].some((each) => call.keywords.has(each))
  ) {
    giveUp();
  }
  const applied = withArguments(
    call,
    func,
    ...extraArguments(call, call.keywords.get("args"), /^(?:func|args|axis)$/),
  );
  // pandas gives one of NumPy's functions the whole object.
  if (func.kind === "ref" && func.name.startsWith("numpy.")) return applied(frame);
  if (frame.form === "series") return applyToValues(call, frame, applied);
  return (isAlongRows(call, 1) ? applyToRows : applyToColumns)(call, frame, applied);
};

/** A value that we do not know still makes a column, unless it may be a function. */
export function asColumnValue(site: Site, frame: Frame, value: Value): Value {
  if (!isUnknown(value) || !value.fromLibrary) return value;
  const table = tableOf(site, frame);
  const column = isChoice(value)
    ? columnOfResults(site, [value], table.rows)
    : unknownColumn(frame, table, value);
  return derive(site, frame, { ...table, columns: [column] }, "fresh", "series");
}

const operators = Object.entries({
  "+": "add",
  "-": "sub subtract",
  "*": "mul multiply",
  "/": "div divide truediv",
  "//": "floordiv",
  "%": "mod",
  "**": "pow",
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
}).flatMap(([operator, names]) =>
  names
    .split(" ")
    .map((name): [string, Method] => [
      name,
      (frame, call) => applyOperator(call, operator, [frame, known(argumentsOf(call, "other").other)]),
    ]),
);

const each = (names: string, method: (name: string) => Method): [string, Method][] =>
  names.split(" ").map((name) => [name, method(name)]);

const ofBoth: Record<string, Method> = {
  ...Object.fromEntries([
    ...operators,
    ...each("sum prod mean median quantile min max std var count nunique any all", reduction),
    ...each("cumsum cumprod cummax cummin rank pct_change ffill bfill", (name) => (frame, call) => {
      argumentsOf(call, name === "rank" ? "* method ascending pct" : "*");
      const result = throughTable(call, frame, `x.${name}()`, name);
      return abstractly(tableOf(call, result).rows) && result;
    }),
  ]),
  apply,
  map: mapValues,
  clip,
  shift: (frame, call) => shifted(call, frame),
  diff: (frame, call) =>
    tableOf(call, frame).columns.some(({ dtype }) => /^int(?:8|16)$/.test(known(dtype)))
      ? giveUp()
      : applyOperator(call, "-", [frame, shifted(call, frame)]),
  round(frame, call) {
    const { decimals } = argumentsOf(call, "decimals");
    if (decimals && !isIntegerClass(classOf(decimals))) giveUp(decimals);
    const signature = !decimals || asInteger(decimals) === 0n ? "x.round()" : "x.round(int)";
    return eachColumn(call, frame, (column, { rows }) =>
      frame.form === "frame" && !/^float/i.test(known(column.dtype))
        ? column
        : {
            ...operated(call, rows, { signature, operator: "round", operands: [column] }),
            label: column.label,
          },
    );
  },
};

export const ofSeries: Record<string, Method> = {
  ...ofBoth,
  where: whereMethod(true),
  mask: whereMethod(false),
  duplicated: (frame, call) => throughTable(call, frame, "x.duplicated()", "duplicated"),
  fillna(frame, call) {
    const { value = none, inplace } = argumentsOf(call, "value * inplace");
    const table = value.kind === "frame" && !flag(call, inplace) ? tableOf(call, frame) : giveUp();
    const column = known(table.columns[0]);
    const hasGaps = traitsOf(...column.samples).someNull;
    const result = hasGaps
      ? kept(call, abstractly(table.rows), column, [], operandIn(call, table, value))
      : column;
    return derive(call, frame, { ...table, columns: [result] });
  },
  replace(frame, call) {
    const { to_replace: old = none, value } = argumentsOf(call, "to_replace value * regex");
    const table = tableOf(call, frame);
    const column = known(table.columns[0]);
    const added =
      old.kind === "dict" && !value ? items(call, { kind: "view", of: old, part: "values" }) : [known(value)];
    const results = added.map((each) =>
      kept(call, abstractly(table.rows), column, [], operandIn(call, table, each)),
    );
    const samples = results.flatMap((result) =>
      result.dtype === results[0]?.dtype ? result.samples : giveUp(),
    );
    const sample = typicalSample(call, { ...column, samples });
    const replaced = uniform(
      known(results[0]?.dtype),
      withTraits(sample, { whole: undefined }),
      table.rows,
      column.label,
    );
    // pandas looks at a column of objects again afterwards.
    return isChoice(sample) ? giveUp() : derive(call, frame, { ...table, columns: [replaced] });
  },
};

export const ofFrames: Record<string, Method> = {
  ...ofBoth,
  applymap: mapValues,
  transform: (frame, call) =>
    applyToColumns(call, frame, withArguments(call, known(argumentsOf(call, "func").func))),
  assign(frame, call) {
    const keywords = new Map(
      [...call.keywords].map(([name, value]) => [name, asColumnValue(call, frame, value)]),
    );
    return known(frameMethods.assign)(frame, { ...call, keywords });
  },
  query: (_, call) => (/[(@]/.test(text(call.args[0])) && note(call, "opaque"), giveUp()),
};

/** NumPy's arrays have some of the same methods. */
export const ofArrays: Record<string, Method> = {
  astype: (frame, call) =>
    eachColumn(call, frame, (column, { rows }) =>
      casted(call, rows, column, known(argumentsOf(call, "dtype").dtype)),
    ),
  round: known(ofBoth.round),
};
