/** Operators and element-wise methods. On a frame, each works on every column. */
import { supports } from "../../../schema/target.js";
import { familyOf } from "../../../schema/types.js";
import type { CallSite, Site } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { keyOf } from "../../domain/keys.js";
import {
  attempt,
  entries,
  giveUp,
  isRefusal,
  known,
  partly,
  refuse,
  tableOf,
  unknownAt,
} from "../../domain/modelling.js";
import { isPlainValue, nan } from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { asString, constant, type Frame, isUnknown, none, type Value } from "../../domain/values.js";
import { castColumn, columnName, inferredColumn } from "../../dtypes/casts.js";
import { customary } from "../../dtypes/customary-names.js";
import { signaturesOf } from "../../dtypes/measured.js";
import { dtypeClass, dtypeText } from "../../dtypes/pandas.js";
import { sparkType } from "../../dtypes/spark-type.js";
import { mirrored } from "../../relational/compute.js";
import { hasNulls, unknownColumn } from "../../relational/conversions.js";
import { derive } from "./derive.js";
import { aligned } from "./sequence-data.js";
import { type Operand, operate, type Operation } from "./series-operations.js";

/** The result keeps the column's label. If we cannot tell what it holds, the rest of the frame is still known. */
export function computed(
  site: Site,
  frame: Frame,
  table: Table,
  column: TableColumn,
  operation: Operation,
): TableColumn {
  const { label } = column;
  const why = table.assumed
    ? "it depends on whether the frame is one of pandas or of pandas-on-Spark"
    : `hint2schema does not know what \`${operation.operator}\` gives for ${columnName(column)}`;
  const result = partly(site, why, () =>
    table.assumed
      ? giveUp()
      : ((frame.library === "pandas"
          ? site.env.run.hooks?.operate?.(site, table.rows, operation)
          : undefined) ?? operate(site, frame.library, table.rows, operation)),
  );
  // Spark may refuse to compare these.
  const isNested =
    isUnknown(result) &&
    column.field &&
    !isUnknown(column.field) &&
    typeof column.field.type !== "string" &&
    !operation.operator.endsWith("na");
  const isMask =
    /^(?:[=!<>]=?|isin|between|isna|notna|contains|startswith|endswith|match|fullmatch)$/.test(
      operation.operator,
    ) ||
    (/^[&|~]$/.test(operation.operator) &&
      operation.operands.every((each) => "samples" in each && (each.isMask ?? each.dtype === "bool")));
  return {
    ...(isUnknown(result) ? unknownColumn(frame, table, result) : result),
    label,
    ...(isMask && !isNested && { isMask }),
  };
}

export function eachColumn(
  site: Site,
  frame: Frame,
  change: (column: TableColumn, table: Table) => TableColumn,
): Frame {
  const table = tableOf(site, frame);
  if (frame.form === "index") giveUp();
  return derive(site, frame, { ...table, columns: table.columns.map((column) => change(column, table)) });
}

export function elementwise(
  site: Site,
  frame: Frame,
  signature: string,
  operator: string,
  ...literals: Value[]
): Frame {
  if (frame.form !== "series" && frame.form !== "frame") giveUp();
  return eachColumn(site, frame, (column, table) =>
    computed(site, frame, table, column, { signature, operator, operands: [column, ...literals] }),
  );
}

export function isSameRows(library: Frame["library"], a: Table, b: Table): boolean {
  return library === "pandas" ? aligned(a, b) : a.rows === b.rows;
}

/** One of the operands is a frame. */
export function binaryOperation(site: Site, operator: string, left: Value, right: Value): Value {
  const mirror = mirrored[operator];
  if (left.kind !== "frame" && mirror) return binaryOperation(site, mirror, right, left);
  const frame = (left.kind === "frame" ? left : right) as Frame;
  const other = frame === left ? right : left;
  const table = tableOf(site, frame);
  if (frame.library === "spark" || (other.kind === "unknown" && (!mirror || isRefusal(other)))) giveUp(other);
  if (
    /^[=!]=$/.test(operator) &&
    frame.library === "pandas" &&
    frame.form !== "frame" &&
    table.columns[0]?.dtype === "object"
  ) {
    const mask = attempt(() => objectsEqual(site, frame, table, other, operator === "=="));
    if (mask && !isUnknown(mask)) return mask;
  }
  if (frame.form !== "series" && frame.form !== "frame") giveUp();
  const second = other.kind === "frame" ? tableOf(site, other) : undefined;
  if (other.kind === "frame" && (other.form !== frame.form || other.library !== frame.library)) giveUp();
  if (
    second
      ? !isSameRows(frame.library, table, second) || second.columns.length !== table.columns.length
      : !isPlainValue(other) && other.kind !== "unknown"
  ) {
    giveUp();
  }
  const columns = table.columns.map((column, position) => {
    const partner = second?.columns[position];
    const isNamesake = !partner || keyOf(partner.label) === keyOf(column.label);
    if (!isNamesake && frame.form === "frame") giveUp();
    const operands: Operand[] = frame === left ? [column, partner ?? other] : [other, column];
    const signature = `x ${/^[<>]/.test(operator) ? "<" : operator} y`;
    return {
      ...computed(site, frame, table, column, { signature, operator, operands }),
      label: isNamesake ? column.label : none,
    };
  });
  return derive(site, frame, { ...table, columns });
}

/** As in `frame.dtypes == object`, or `frame.columns != "id"`. */
function objectsEqual(site: Site, frame: Frame, table: Table, other: Value, expected: boolean): Frame {
  const { label, samples } = known(table.columns[0]);
  const isLabels = frame.form === "index" && asString(other) !== undefined;
  if (!isLabels && !samples.every(({ kind }) => kind === "dtype" || kind === "extension")) giveUp();
  const mask = samples.map((sample) =>
    constant(known(python(site).equal(site.env, sample, other, site.at)) === expected),
  );
  return derive(
    site,
    frame,
    { ...table, columns: [{ label, dtype: "bool", samples: mask }] },
    "copy",
    isLabels ? "array" : frame.form,
  );
}

export function castOf(site: Site, frame: Frame, table: Table, column: TableColumn, to: Value): TableColumn {
  const { target } = site.env.run;
  if (frame.library === "pandas" || table.assumed) {
    const why = `hint2schema cannot tell what this cast makes of ${columnName(column)}`;
    const cast = partly(
      site,
      why,
      () => site.env.run.hooks?.cast?.(site, table.rows, column, to) ?? castColumn(site, column, to),
    );
    if (isUnknown(cast)) return { ...unknownColumn(frame, table, cast), label: column.label };
    return table.assumed && cast !== column ? { ...cast, field: unknownAt(site, why) } : cast;
  }
  const isClass = to.kind === "ref" && /^(?:datetime\.date|decimal\.Decimal)$/.test(to.name);
  const mapped = sparkType(known(to), target);
  const dtype = isClass
    ? to.name
    : "type" in mapped && mapped.type === "timestamp" && to.kind === "ref"
      ? "datetime64[ns]"
      : dtypeText(to, target);
  if ("refused" in mapped) {
    const name = dtypeClass(dtype) ? customary(`pandas.${dtypeClass(dtype)}`) : dtype;
    refuse(
      site,
      `${target} has no Spark type for \`${name}\`, which ${columnName(column)} is cast to`,
      "unsupported-type",
    );
  }
  if (to.kind === "extension" && to.categories) giveUp();
  const written = isClass ? dtype : `'${{ "<U0": "str", "|S0": "bytes" }[dtype] ?? dtype}'`;
  const result = computed(site, frame, table, column, {
    signature: `x.astype(${written})`,
    operator: "astype",
    operands: [column],
  });
  // The table was measured on frames with no rows, and these two look at the rows.
  if (dtype === "category" && result.field && !isUnknown(result.field)) {
    const nullable = table.rows.least > 0 || unknownAt(site, "it depends on whether the frame has any rows");
    return { ...result, field: { ...result.field, nullable }, samples: column.samples };
  }
  if (refusesNulls(site, column, dtype) && hasNulls(site, column, table.rows) === true) {
    refuse(
      site,
      `${columnName(column)} has a missing value, which cannot be cast to ${dtype}`,
      "invalid-data",
      "fill it first, or cast to a nullable dtype",
    );
  }
  return result;
}

function refusesNulls({ env }: Site, { dtype: from, field }: TableColumn, to: string): boolean {
  if (!supports(env.run.target, "pandasOnSpark") || !field || isUnknown(field) || isUnknown(from))
    return false;
  const family = familyOf(field.type);
  const isMaskedNumber = /^(?:Int|Float)/.test(from);
  if (to === "bool") return isMaskedNumber;
  return (
    to.startsWith("int") &&
    (isMaskedNumber ||
      /^(?:float|double|decimal)$/.test(family) ||
      (family === "boolean" && supports(env.run.target, "strictPandasOnSpark")))
  );
}

/** The table's signature for a method or property of `.str` or `.dt`. */
export function accessorSignature(frame: Frame, path: string, call?: CallSite): string | undefined {
  const given = call?.args.map((each) =>
    each.kind === "constant" ? { string: "str", bigint: "int" }[typeof each.value as string] : undefined,
  );
  if (call && call.keywords.size > 0) return undefined;
  const signature = `x.${path}${given ? `(${given.join(", ")})` : ""}`;
  return signaturesOf(frame.library, signature).includes(signature) ? signature : undefined;
}

/** The rows for which a function is really called. Past them, its result is unknown. */
const mostCalls = 1000;

/** `map` and `apply` of a pandas series or index, with a dict or a function. */
export function mapped(call: CallSite, frame: Frame, mapper: Value): Frame {
  const table = tableOf(call, frame);
  const { label, dtype, samples } = known(table.columns[0]);
  const { exact, ordered, size } = table.rows;
  if (
    !exact ||
    !ordered ||
    size === 0 ||
    size > mostCalls ||
    !/^(?:int|float64|bool$|object)/.test(known(dtype))
  ) {
    giveUp();
  }
  const lookUp =
    mapper.kind === "dict"
      ? new Map(entries(call, mapper).map(([key, value]) => [keyOf(key), value]))
      : undefined;
  if (!lookUp && mapper.kind !== "function" && mapper.kind !== "ref") giveUp(mapper);
  const results = samples.map((sample) =>
    lookUp ? (lookUp.get(known(keyOf(sample))) ?? nan) : python(call).invokeWith(mapper, call, sample),
  );
  // A dict becomes a series first, so all its values have a say in the dtype.
  const all = inferredColumn(call, label, [...results, ...(lookUp?.values() ?? [])]);
  const stopped = results.find((each) => each.kind === "frame" || each.kind === "unknown");
  return stopped
    ? giveUp(stopped)
    : derive(call, frame, { ...table, columns: [{ ...all, samples: all.samples.slice(0, size) }] });
}
