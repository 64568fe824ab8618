/** `createDataFrame` of a pandas frame or a NumPy array: through Arrow, or else row by row. */
import { dtypeOf } from "../../../schema/dtypes.js";
import { supports } from "../../../schema/target.js";
import {
  type DataType,
  familyOf,
  fieldOf,
  isStruct,
  mapOf,
  sameType,
  structOf,
  typesIn,
} from "../../../schema/types.js";
import { type Site, targetSupports } from "../../domain/context.js";
import { attempt, giveUp, isRefusal, known, refuse, tableOf } from "../../domain/modelling.js";
import { classOf, isMissing, nan } from "../../domain/samples.js";
import { exactRows, type Rows, type Table, type TableColumn } from "../../domain/table.js";
import { asNumber, constant, type Frame, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { arrowType } from "../../dtypes/arrow.js";
import { stored } from "../../dtypes/casts.js";
import { isFloat, isInteger, isMasked, isTime } from "../../dtypes/pandas.js";
import { isOn, timestampType } from "../../dtypes/settings.js";
import { sparkName } from "../../relational/labels.js";
import { inferred, sparkTable, withSchema } from "./create.js";
import { inferSchema } from "./inference.js";
import { verify } from "./verification.js";

export function fromFrame(
  site: Site,
  frame: Frame,
  declared: DataType | undefined,
  given: string[] | undefined,
  checks: boolean,
): Table {
  const { target } = site.env.run;
  const table = tableOf(site, frame);
  const { columns } = table;
  const isArray = frame.form === "array" || frame.form === "matrix";
  if (
    (frame.library !== "pandas" && !table.assumed) ||
    (!isArray && frame.form !== "frame") ||
    columns.length === 0
  ) {
    giveUp();
  }
  if (isArray && !/^(?:u?int|float|bool$|<U)/.test(known(columns[0]?.dtype))) giveUp();
  if (isArray && !supports(target, "numpyValues")) {
    return declared
      ? giveUp()
      : refuse(site, `the PySpark of ${target} cannot infer a schema from a NumPy array`, "invalid-data");
  }
  const rows = { ...table.rows };
  const names =
    given ??
    columns.map(({ label }, at) =>
      !isArray
        ? label.kind === "tuple"
          ? giveUp()
          : sparkName(site, label)
        : columns.length > 1
          ? `_${at + 1}`
          : "value",
    );
  if (declared && !isStruct(declared)) giveUp();
  const mustUseArrow =
    isArray &&
    (supports(target, "arrowByDefault") ||
      (!given && !declared && !/^(?:uint|float16)/.test(known(columns[0]?.dtype))));
  const usesArrow = mustUseArrow || (rows.size > 0 && isOn(site, "arrow"));
  const byRows = (): Table => {
    const values = columns.map((column) => pythonValues(site, column));
    const data = Array.from({ length: rows.size }, (_, row) =>
      tuple(values.map((samples) => samples[row] ?? none)),
    );
    if (declared) return withSchema(site, data, declared, checks, rows);
    // Which rows there are can decide the type, or whether there is one.
    const schema = JSON.stringify(attempt(() => inferSchema(site, data, names)));
    if (
      !rows.exact &&
      !data.every((row) => JSON.stringify(attempt(() => inferSchema(site, [row], names))) === schema)
    ) {
      giveUp();
    }
    return inferred(site, data, names, rows);
  };
  if (!usesArrow) return byRows();
  const byArrow = (): Table => {
    if ((declared && isStruct(declared) ? declared.fields : names).length !== columns.length) giveUp();
    const schema =
      declared && isStruct(declared)
        ? declared
        : structOf(columns.map((column, at) => fieldOf(names[at] ?? "", typeByArrow(site, column, rows))));
    if (declared) {
      for (const [at, field] of schema.fields.entries()) {
        requireConvertible(site, columns[at] as TableColumn, field.type, field.nullable);
      }
    }
    const values = Array.from({ length: rows.size }, (_, row) =>
      columns.map(({ samples }) =>
        isMissing(samples[row] ?? none) ? (isArray ? nan : none) : (samples[row] ?? none),
      ),
    );
    return sparkTable(site, schema, rows, values);
  };
  const result = attempt(byArrow);
  if (!isUnknown(result) || !isRefusal(result)) return known(result);
  return !mustUseArrow && isOn(site, "arrowFallback") ? byRows() : giveUp(result);
}

function typeByArrow(site: Site, column: TableColumn, rows: Rows): DataType {
  const { target } = site.env.run;
  const { field } = column;
  if (field) return known(field).type;
  const dtype = column.dtype === "category" ? known(column.categories).dtype : known(column.dtype);
  if (dtype.startsWith("datetime64")) return dtype.includes(",") ? "timestamp" : timestampType(site);
  if (dtype.startsWith("timedelta")) return "interval day to second";
  const type = arrowType(
    site,
    { ...column, dtype },
    column.dtype === "category" && dtype === "object" ? exactRows(rows.size) : rows,
  );
  if (column.dtype === "category" && (type === "void" || familyOf(type) === "decimal")) giveUp();
  const structs = typesIn(type).filter(isStruct);
  if (structs.length > 0 && !supports(target, "nestedArrowTypes")) giveUp();
  if (!supports(target, "spark4Inference") || !isStruct(type) || !isOn(site, "pandasDictAsMap")) return type;
  const [first] = type.fields;
  const isNumber = (each: DataType): boolean => each === "long" || each === "double";
  // The first key gives the type of all values.
  const fit = type.fields.every(
    (each) => first && (sameType(each.type, first.type) || (first.type === "double" && isNumber(each.type))),
  );
  return first && fit ? mapOf("string", first.type) : giveUp();
}

/** Arrow converts more than the check of rows lets pass. We know of numbers to floats, and of nulls. */
function requireConvertible(site: Site, column: TableColumn, type: DataType, nullable: boolean): void {
  for (const sample of column.samples) {
    const kind = classOf(sample);
    const number = Number(asNumber(sample) ?? NaN);
    const isWhole = Number.isInteger(number) && Math.abs(number) < 2 ** 24;
    const target = dtypeOf(type);
    const value =
      kind === "missing"
        ? none
        : isFloat(target) && kind === "int"
          ? stored(sample, target)
          : isInteger(target) && kind === "float" && isWhole
            ? constant(BigInt(number))
            : sample;
    const fault = attempt(() => verify(site, value, type, nullable, "value"));
    if (fault) giveUp();
  }
}

/** A column's samples as the Python values that PySpark takes out of pandas without Arrow. */
function pythonValues(site: Site, column: TableColumn): readonly Value[] {
  const { samples, field } = column;
  const dtype = known(column.dtype);
  const hasNulls = samples.some((sample) => isMissing(sample) || sample.kind === "unknown");
  if (field && samples.some(isUnknown)) giveUp(samples.find(isUnknown));
  if (dtype.includes("...") && !dtype.startsWith("datetime")) giveUp();
  if (dtype.includes(",") && timestampType(site, true) !== "timestamp") giveUp();
  if (isTime(dtype)) {
    if (
      (hasNulls && dtype.startsWith("timedelta")) ||
      (!dtype.includes("[ns") && targetSupports(site, "pandas2") && !/\[us\]/.test(dtype))
    ) {
      giveUp();
    }
    return samples.map((sample) => (isMissing(sample) ? none : sample));
  }
  return hasNulls && (isMasked(dtype) || dtype === "category") ? giveUp() : samples;
}
