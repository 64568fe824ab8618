/** `.str` and `.dt` with the arguments that do not change a dtype, and the functions of NumPy and pandas on series. */
import type { CallSite, Site } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import { argumentsOf, giveUp, known, makeFrame, tableOf } from "../../domain/modelling.js";
import { classOf, isMissing, scalar, traitsOf } from "../../domain/samples.js";
import { someRows } from "../../domain/table.js";
import { asString, type Frame, none, type Unknown, type Value } from "../../domain/values.js";
import { lastName } from "../../domain/words.js";
import { derive } from "../../libraries/pandas/derive.js";
import { isColumn } from "../../libraries/pandas/series-operations.js";
import { eachColumn } from "../../libraries/pandas/series.js";
import { invoke } from "../../python/calls.js";
import { unknownColumn } from "../../relational/conversions.js";
import { plainLabel } from "../../relational/labels.js";
import { operandIn, operated, typicalSample, unboxed, uniform } from "./columns.js";
import { tableName } from "./functions.js";
import { note } from "./notes.js";
import { throughTable } from "./series.js";
import { withTraits } from "./traits.js";
import { applyOperator, signatureFor } from "./values.js";

/** The keywords that only say how to match. */
const matching = /^(?:case|regex|flags|n|side|fillchar)$/;

export function accessorMethod(frame: Frame, accessor: string, name: string, call: CallSite): Value {
  if (accessor === "str" && name === "get" && call.args.length === 1) {
    return textItem(call, frame, known(call.args[0]));
  }
  if (accessor === "str" && name === "cat") {
    const { others } = argumentsOf(call, "others sep");
    return others?.kind === "frame" ? applyOperator(call, "+", [frame, others]) : giveUp();
  }
  const filling = call.keywords.get("na");
  const keywords = new Map([...call.keywords].filter(([key]) => !matching.test(key) && key !== "na"));
  if (filling && (classOf(filling) !== "bool" || tableOf(call, frame).rows.exact)) giveUp();
  const signature = signatureFor("pandas", `x.${accessor}.${name}`, { ...call, keywords });
  const result = throughTable(call, frame, signature, name);
  return eachColumn(call, result, (column) => ({
    ...column,
    isMask: column.dtype === "bool" || undefined,
    samples: filling
      ? column.samples.map((sample) => withTraits(sample, { someNull: false }))
      : column.samples,
  }));
}

/** `series.str[key]`, which gives a null where a text or list is too short. */
export function textItem(site: Site, frame: Frame, key: Value): Frame {
  return eachColumn(site, frame, (column, { rows }) => {
    const sample = column.dtype === "object" && !rows.exact ? typicalSample(site, column) : giveUp();
    const [item] = (sample.kind === "scalar" && sample.items) || [sample];
    if (!item || classOf(item) !== "str" || (key.kind !== "slice" && classOf(key) !== "int")) giveUp();
    const result =
      key.kind === "slice"
        ? withTraits(sample, { whole: undefined })
        : scalar("str", { traits: { someNull: true } });
    return uniform("object", result, rows, column.label);
  });
}

/** A text may name a zone, unless its format leaves no room for one. */
export function toDatetime(call: CallSite): Value {
  const { arg, format, errors } = argumentsOf(call, "arg errors dayfirst * format unit");
  const frame =
    arg?.kind === "frame" && arg.form === "series" && asString(errors) !== "ignore" ? arg : giveUp();
  return eachColumn(call, frame, (column, { rows }) => {
    const sample = rows.exact ? giveUp() : typicalSample(call, column);
    const isText = known(classOf(sample)) === "str";
    const hasFormat = /^(?!.*%[zZ]).*%/.test(asString(format) ?? "");
    // With no format, pandas takes one from the first text that it is given.
    if (isText && !hasFormat && errors) note(call, "across");
    const traits = {
      someNull: traitsOf(sample).someNull || errors !== undefined,
      unsettled: isText && !hasFormat,
    };
    return uniform("datetime64[ns]", scalar("datetime", { traits }), rows, column.label);
  });
}

const operatorFunctions: Record<string, string | undefined> = {
  add: "+",
  subtract: "-",
  multiply: "*",
  divide: "/",
  power: "**",
};

/** A function that is given a frame, a series or an array. */
export function columnFunction(name: string, frame: Frame, call: CallSite): Value {
  const short = lastName(name);
  const asMethod = (method: string): Value =>
    call.args[0] === frame
      ? invoke({ kind: "method", receiver: frame, name: method }, { ...call, args: call.args.slice(1) })
      : giveUp();
  if (/^pandas\.(?:isna|isnull|notna|notnull)$|^builtins\.(?:abs|round)$/.test(name)) return asMethod(short);
  if (/^numpy\.(?:sum|prod|mean|median|min|max|std|var|cumsum|clip)$/.test(name)) {
    return frame.form === "series" ? asMethod(short) : giveUp();
  }
  if (/^builtins\.(?:sum|min|max)$/.test(name)) {
    const value = frame.form === "series" && call.args.length === 1 ? asMethod(short) : giveUp();
    return unboxed(value);
  }
  const operator = name.startsWith("numpy.") ? operatorFunctions[short] : undefined;
  if (operator) {
    return call.args.length === 2 && call.keywords.size === 0
      ? applyOperator(call, operator, call.args)
      : giveUp();
  }

  const signature = name.startsWith("numpy.") ? signatureFor("pandas", tableName(name), call) : giveUp();
  if (!/\by\b/.test(signature)) return throughTable(call, frame, signature, short);
  const table = frame.form === "frame" || call.args.some(isMissing) ? giveUp() : tableOf(call, frame);
  const operands = call.args.map((each) => operandIn(call, table, each));
  const column = operated(call, table.rows, { signature, operator: short, operands });
  const labels = new Set(operands.flatMap((each) => (isColumn(each) ? keyOf(each.label) : [])));
  const label = labels.size === 1 ? known(table.columns[0]).label : none;
  return derive(call, frame, { ...table, columns: [{ ...column, label }] });
}

/** A frame whose labels are written out, and whose values we do not know. */
export function labelledFrame(site: Site, labels: readonly Value[], reason: Unknown): Frame {
  const table = { index: [], columns: [], rows: someRows() };
  const column = unknownColumn({ library: "pandas" }, table, reason);
  const columns = labels.map((label) => ({ ...column, label: plainLabel(label) }));
  return makeFrame(site, "pandas", "frame", { ...table, index: [{ ...column, label: reason }], columns });
}
