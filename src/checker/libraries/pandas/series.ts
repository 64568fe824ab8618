/** Operators and element-wise methods. On a frame, each works on every column. */
import { familyOf } from "../../../schema/types.js";
import { isAnyFloat } from "../../domain/choices.js";
import { type Site, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { keyOf } from "../../domain/keys.js";
import {
  giveUp,
  isRefusal,
  known,
  orUndefined,
  partOrUnknown,
  refuse,
  tableOf,
  unknownAt,
  unlessRefused,
} from "../../domain/modelling.js";
import { classOf, isPlainValue } from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import {
  asString,
  constant,
  type Frame,
  isRef,
  isUnknown,
  type Library,
  none,
  type Value,
} from "../../domain/values.js";
import { castColumn, columnName } from "../../dtypes/casts.js";
import { customary } from "../../dtypes/customary-names.js";
import { dtypeClass, dtypeText } from "../../dtypes/pandas.js";
import { sparkType } from "../../dtypes/spark-type.js";
import { mirrored } from "../../relational/compute.js";
import { hasNulls, unknownColumn } from "../../relational/conversions.js";
import { withoutName } from "../../relational/labels.js";
import { isColumn, type Operand, type Operation } from "../../relational/operands.js";
import { resolveSeriesOperation } from "../../relational/resolver.js";
import { castBatch, isBatch } from "./batch-columns.js";
import { derive, isOneDimensional } from "./derive.js";
import { isRecord, recordFields } from "./records.js";
import { aligned, sameLength } from "./sequence-data.js";
import { pairsIn } from "./sequences.js";
import { operate } from "./series-operations.js";

const predicates = /^(?:[=!<>]=?|isin|between|isna|notna|contains|startswith|endswith|match|fullmatch)$/;

/** The result keeps the column's label. If we cannot tell what it holds, the rest of the frame is still known. */
export function computeColumn(
  site: Site,
  frame: Frame,
  table: Table,
  column: TableColumn,
  operation: Operation,
): TableColumn {
  const { label, field } = column;
  const { operator, operands } = operation;
  const why = table.assumed
    ? "it depends on whether the frame is one of pandas or of pandas-on-Spark"
    : `hint2schema does not know what \`${operator}\` gives for ${columnName(column)}`;
  const model = frame.library === "pandas" ? operate : resolveSeriesOperation;
  const result = partOrUnknown(site, why, () =>
    table.assumed ? giveUp() : model(site, table.rows, operation),
  );
  // Spark may refuse to compare nested values.
  const isNested = field && !isUnknown(field) && typeof field.type !== "string";
  const mayRaise = isUnknown(result) && isNested && !operator.endsWith("na");
  const isBoolean = (each: Operand): boolean => isColumn(each) && (each.isMask ?? each.dtype === "bool");
  const isMask = predicates.test(operator) || (/^[&|~]$/.test(operator) && operands.every(isBoolean));
  const own = isUnknown(result) ? unknownColumn(frame, table, result) : result;
  return { ...own, label, ...(isMask && !mayRaise && { isMask }) };
}

type ColumnChange = (column: TableColumn, table: Table, position: number) => TableColumn;

export function eachColumn(site: Site, frame: Frame, change: ColumnChange): Frame {
  const table = tableOf(site, frame);
  if (frame.form === "index") giveUp();
  const columns = table.columns.map((column, at) => change(column, table, at));
  return derive(site, frame, { ...table, columns });
}

export function elementwise(
  site: Site,
  frame: Frame,
  signature: string,
  operator: string,
  ...literals: Value[]
): Frame {
  if (frame.form === "matrix") giveUp();
  return eachColumn(site, frame, (column, table) =>
    computeColumn(site, frame, table, column, { signature, operator, operands: [column, ...literals] }),
  );
}

export function isSameRows(library: Library, a: Table, b: Table): boolean {
  return library === "pandas" ? aligned(a, b) : a.rows === b.rows;
}

/** Returns a single value as it is, or the column of a series or array that has the table's rows. */
export function operandIn(site: Site, table: Table, value: Value, library: Library = "pandas"): Operand {
  if (value.kind !== "frame") return isPlainValue(value) || isAnyFloat(value) ? value : giveUp(value);
  const other = tableOf(site, value);
  const fits =
    value.form === "series"
      ? isSameRows(library, table, other)
      : value.form === "array" && unlessRefused(() => sameLength(site, table.rows, other.rows));
  return fits && value.library === library ? known(other.columns[0]) : giveUp();
}

/** Returns the other operand for each of a frame's columns. Beside a frame, a series has one value for each column. */
function partnersIn(site: Site, frame: Frame, table: Table, other: Value): readonly Operand[] {
  if (frame.form !== "frame" || (other.kind !== "frame" && !isRecord(other))) {
    return Array<Operand>(table.columns.length).fill(operandIn(site, table, other, frame.library));
  }
  const second = other.kind === "frame" && other.form === "frame" ? tableOf(site, other) : undefined;
  const isWide = table.columns.every(({ dtype }) => dtype === "int64" || dtype === "float64");
  const fits = second
    ? (other as Frame).library === frame.library && isSameRows(frame.library, table, second)
    : frame.library === "pandas" && (isWide || isRecord(other));
  const pairs: readonly (readonly [Value, Operand])[] = !fits
    ? giveUp()
    : (second?.columns.map((column) => [column.label, column]) ??
      (isRecord(other) ? recordFields(site, other) : pairsIn(site, other)));
  const isLinedUp =
    pairs.length === table.columns.length &&
    table.columns.every(({ label }, at) => keyOf(label) === keyOf(pairs[at]?.[0] ?? none));
  return isLinedUp ? pairs.map(([, partner]) => partner) : giveUp();
}

const forms: Frame["form"][] = ["frame", "series", "index", "array"];

/** At least one of the operands is a frame. The result has the form of the richer one. */
export function binaryOperation(
  site: Site,
  operator: string,
  left: Value,
  right: Value,
  signature = `x ${/^[<>]/.test(operator) ? "<" : operator} y`,
): Value {
  const mirror = mirrored[operator];
  if (left.kind !== "frame" && mirror) return binaryOperation(site, mirror, right, left);
  const rank = (value: Value): number => (value.kind === "frame" ? forms.indexOf(value.form) : forms.length);
  const isFirst = rank(left) <= rank(right);
  const [frame, other] = (isFirst ? [left, right] : [right, left]) as [Frame, Value];
  const table = tableOf(site, frame);
  const isVague = other.kind === "unknown" && !isAnyFloat(other);
  if (frame.library === "spark" || frame.form === "matrix" || (isVague && (!mirror || isRefusal(other)))) {
    giveUp(other);
  }
  const holdsObjects = isOneDimensional(frame) && table.columns[0]?.dtype === "object";
  if (holdsObjects && /^[=!]=$/.test(operator)) {
    const mask = orUndefined(() => objectsEqual(site, frame, table, other, operator === "=="));
    if (mask) return mask;
  }
  const isNumpy = frame.form === "array" || signature.startsWith("np.");
  // Where either is narrow, NumPy does not take one of its own numbers for Python's. Nor does pandas 1, beside integers.
  const own = isAnyFloat(other) ? "np.float64" : (classOf(other) ?? "");
  if (own.startsWith("np.")) {
    const dtypes = table.columns.map(({ dtype }) => known(dtype)).join();
    const isOld = own === "np.float32" && !dtypes.startsWith("float") && !targetSupports(site, "pandas2");
    if (isOld || (isNumpy && /8|16|32/.test(own + dtypes))) giveUp();
  }
  const partners = isVague ? [] : partnersIn(site, frame, table, other);
  return eachColumn(site, frame, (column, _, at) => {
    const partner = partners[at] ?? other;
    const isNamed = other.kind === "frame" && other.form === "series" && isColumn(partner);
    const operands = isFirst ? [column, partner] : [partner, column];
    const result = (): TableColumn =>
      computeColumn(site, frame, table, column, { signature, operator, operands });
    const label =
      isNamed && keyOf(partner.label) !== keyOf(column.label)
        ? withoutName(site, frame.library)
        : column.label;
    // The table was measured on series, which refuse more than arrays do.
    return { ...(isNumpy ? unlessRefused(result) : result()), label };
  });
}

/** Compares objects with a value, as in `frame.dtypes == object` or `frame.columns != "id"`. */
function objectsEqual(site: Site, frame: Frame, table: Table, other: Value, expected: boolean): Frame {
  const { label, samples } = known(table.columns[0]);
  const isLabels = frame.form === "index" && asString(other) !== undefined;
  if (!isLabels && !samples.every(({ kind }) => kind === "dtype" || kind === "extension")) giveUp();
  const mask = samples.map((sample) =>
    constant(known(python(site).equal(site.env, sample, other, site.at)) === expected),
  );
  const columns = [{ label, dtype: "bool", samples: mask }];
  return derive(site, frame, { ...table, columns }, "copy", isLabels ? "array" : frame.form);
}

export function castOf(site: Site, frame: Frame, table: Table, column: TableColumn, to: Value): TableColumn {
  const { target } = site.env.run;
  if (frame.library === "pandas" || table.assumed) {
    const why = `hint2schema cannot tell what this cast makes of ${columnName(column)}`;
    const { rows } = table;
    const model = (): TableColumn =>
      (isBatch(site, rows) ? castBatch(site, rows, column, to) : undefined) ?? castColumn(site, column, to);
    // The value that cannot be cast may be in a row that is no longer there.
    const cast = partOrUnknown(site, why, () => (rows.exact ? model() : unlessRefused(model)));
    if (isUnknown(cast)) return { ...unknownColumn(frame, table, cast), label: column.label };
    return table.assumed && cast !== column ? { ...cast, field: unknownAt(site, why) } : cast;
  }
  const isClass = to.kind === "ref" && /^(?:datetime\.date|decimal\.Decimal)$/.test(to.name);
  const mapped = sparkType(known(to), target);
  const isTimestamp = "type" in mapped && mapped.type === "timestamp" && to.kind === "ref";
  const dtype = isClass ? to.name : isTimestamp ? "datetime64[ns]" : dtypeText(to, target);
  if (
    "refused" in mapped ||
    (dtype === "object" && (isRef(to, "builtins.object") || asString(to) === "object"))
  ) {
    const name = dtypeClass(dtype) ? customary(`pandas.${dtypeClass(dtype)}`) : dtype;
    const message = `${target} has no Spark type for \`${name}\`, which ${columnName(column)} is cast to`;
    refuse(site, message, "unsupported-type");
  }
  if (to.kind === "extension" && to.categories) giveUp();
  const written = isClass ? dtype : `'${{ "<U0": "str", "|S0": "bytes" }[dtype] ?? dtype}'`;
  const operation = { signature: `x.astype(${written})`, operator: "astype", operands: [column] };
  const result = computeColumn(site, frame, table, column, operation);
  // The table was measured on frames with no rows, and these two look at the rows.
  if (dtype === "category" && result.field && !isUnknown(result.field)) {
    const nullable = table.rows.least > 0 || unknownAt(site, "it depends on whether the frame has any rows");
    return { ...result, field: { ...result.field, nullable }, samples: column.samples };
  }
  if (refusesNulls(site, column, dtype) && hasNulls(site, column, table.rows) === true) {
    const message = `${columnName(column)} has a missing value, which cannot be cast to ${dtype}`;
    refuse(site, message, "invalid-data", "fill it first, or cast to a nullable dtype");
  }
  return result;
}

function refusesNulls(site: Site, { dtype: from, field }: TableColumn, to: string): boolean {
  if (!targetSupports(site, "pandasOnSpark") || !field || isUnknown(field) || isUnknown(from)) return false;
  const family = familyOf(field.type);
  const isMaskedNumber = /^(?:Int|Float)/.test(from);
  if (to === "bool") return isMaskedNumber;
  const isStrictBoolean = family === "boolean" && targetSupports(site, "strictPandasOnSpark");
  return (
    to.startsWith("int") && (isMaskedNumber || isStrictBoolean || /^(?:float|double|decimal)$/.test(family))
  );
}
