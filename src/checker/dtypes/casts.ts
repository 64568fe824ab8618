/** Makes a pandas column from values, and casts one. What either gives depends on the values. */
import { supports } from "../../schema/target.js";
import type { Site } from "../domain/context.js";
import { attempt, giveUp, known, partOrUnknown, refuse, text, unknownAt } from "../domain/modelling.js";
import {
  boundOf,
  classesOf,
  classOf,
  isMissing,
  nan,
  sampleKey,
  scalar,
  someFloat,
} from "../domain/samples.js";
import type { Categories, TableColumn } from "../domain/table.js";
import { asNumber, asString, constant, isRef, isUnknown, ref, type Value } from "../domain/values.js";
import {
  anyOf,
  dtypeText,
  fits,
  holdsNulls,
  inferDtype,
  isFloat,
  isInteger,
  isMasked,
  isTime,
} from "./pandas.js";
import { dateValue } from "./written-values.js";

/** Converts a sample to what a column stores, where its dtype was inferred from the sample or computed for it. */
export function stored(sample: Value, dtype: string): Value {
  if (sample.kind === "unknown" || dtype === "object" || dtype === "category") return sample;
  const isLong = dtype === "int64" && sample.kind === "constant" && typeof sample.value === "bigint";
  if (isLong && !sample.at && fits(sample.value as bigint, dtype)) return sample;
  if (isMissing(sample)) return isMasked(dtype) ? ref("pandas.NA") : isTime(dtype) ? ref("pandas.NaT") : nan;
  if (sample.kind === "scalar" && isTime(dtype)) {
    return { ...sample, of: dtype.startsWith("date") ? "datetime" : "timedelta" };
  }
  const number =
    asNumber(sample) ?? (sample.kind === "scalar" && sample.of !== "Decimal" ? sample.value : undefined);
  if (number !== undefined && isFloat(dtype)) {
    return dtype.endsWith("16")
      ? scalar("float")
      : constant(dtype.endsWith("32") ? Math.fround(Number(number)) : Number(number));
  }
  if (number !== undefined && isInteger(dtype) && Number.isFinite(Number(number))) {
    const integer = typeof number === "bigint" ? number : BigInt(Math.trunc(number));
    if (fits(integer, dtype)) return constant(integer);
  }
  const traits = sample.kind === "scalar" ? sample.traits : undefined;
  const some = isFloat(dtype) && classOf(sample) !== "str" ? someFloat(boundOf(sample)) : anyOf(dtype);
  const other = some && traits ? { ...some, traits } : some;
  return (other && classOf(other) !== classOf(sample)) || (other && isInteger(dtype)) ? other : sample;
}

export function inferredColumn(site: Site, label: Value, samples: readonly Value[]): TableColumn {
  site.env.run.step(samples.length >> 3);
  const dtype = partOrUnknown(site, "hint2schema cannot tell what dtype pandas gives these values", () =>
    inferDtype(samples, site.env.run.target),
  );
  if (isUnknown(dtype)) return { label, dtype, samples: samples.map(() => dtype) };
  if (dtype === "object") return { label, dtype, samples };
  return { label, dtype, samples: samples.map((sample) => stored(sample, dtype)) };
}

interface Cast {
  site: Site;
  column: TableColumn;
  dtype: string;
  /** A constructor is strict: it refuses what `astype` would truncate or wrap around. */
  strict: boolean;
}

export function castColumn(site: Site, column: TableColumn, to: Value, strict = false): TableColumn {
  const { run } = site.env;
  const dtype = dtypeText(to, run.target);
  if (dtype === "category") {
    return categorical(site, column, to.kind === "extension" ? to.categories : undefined);
  }
  if (dtype === column.dtype) return column;
  if (/^(?:datetime|timedelta)64(?!\[ns)|^\|S|^complex/.test(dtype)) giveUp();
  run.step(column.samples.length >> 3);
  // pandas 1 casts a categorical by way of a constructor.
  const byConstructor = !supports(run.target, "pandas2") && column.dtype === "category";
  const cast = { site, column, dtype, strict: strict || byConstructor };
  const samples = column.samples.map((sample) => castSample(cast, sample));
  return { label: column.label, dtype: dtype === "<U0" ? "object" : dtype, samples };
}

function castSample(cast: Cast, sample: Value): Value {
  const { column, dtype, strict } = cast;
  const kind = classOf(sample);
  if (dtype === "object" || dtype.includes("...")) {
    if (sample.kind !== "scalar" || !holdsTimes(column)) return sample;
    return scalar(sample.of === "datetime" ? "Timestamp" : "Timedelta");
  }
  // `astype(str)` spells a null out, and a constructor keeps it.
  if (dtype === "<U0") {
    return kind === "str" || (strict && (!kind || kind === "missing")) ? sample : scalar("str");
  }
  // If the cast succeeds at all, it is known what class the value has.
  if (!kind) return holdsNulls(dtype) ? sample : known(anyOf(dtype));
  if (kind === "missing") return castMissing(cast, sample);
  if (dtype === "string") return kind === "str" ? sample : scalar("str");
  if (isTime(dtype)) return castToTime(dtype, sample, kind);
  if (!dtype.startsWith("bool")) return castToNumber(cast, sample, kind);
  if (kind === "bool") return sample;
  return dtype === "bool" && /^(?:int|float|str)$/.test(kind) ? scalar("bool") : giveUp();
}

function cannotConvert({ site, column, dtype }: Cast, what: string): never {
  return refuse(site, `pandas cannot convert ${what} in ${columnName(column)} to ${dtype}`, "invalid-data");
}

function castMissing(cast: Cast, sample: Value): Value {
  const { column, dtype, strict } = cast;
  const isNoneOrNaN = sample.kind === "constant";
  if (dtype === "bool") return isNoneOrNaN && column.dtype !== "category" ? scalar("bool") : giveUp();
  if (!holdsNulls(dtype)) {
    return column.field || strict || holdsTimes(column) ? giveUp() : cannotConvert(cast, "a missing value");
  }
  const passes = isNoneOrNaN || dtype === "string" || (isMasked(dtype) && isRef(sample, "pandas.NA"));
  return passes ? stored(sample, dtype) : giveUp();
}

function castToTime(dtype: string, sample: Value, kind: string): Value {
  if (dtype.startsWith("timedelta")) return /^timedelta$/i.test(kind) ? stored(sample, dtype) : giveUp();
  if (sample.kind !== "scalar") return scalar("datetime", { value: known(dateValue(text(sample))) });
  return /^(?:date|datetime|Timestamp|str)$/.test(kind) && !sample.zone
    ? scalar("datetime", { value: sample.value })
    : giveUp();
}

function castToNumber(cast: Cast, sample: Value, kind: string): Value {
  const { column, dtype, strict } = cast;
  const number = kind === "str" && !isMasked(dtype) ? parseNumber(cast, sample) : sample;
  if (!/^(?:int|float|bool|Decimal|np\..*)$/.test(classOf(number) ?? "")) giveUp();
  if (isMasked(dtype) && /^(?:bool|Decimal)$/.test(kind) && column.dtype !== "bool") giveUp();
  if (!isInteger(dtype)) return stored(number, dtype);
  const value = asNumber(number);
  if (value !== undefined && !Number.isFinite(Number(value))) {
    return isMasked(known(column.dtype)) ? giveUp() : cannotConvert(cast, "an infinite value");
  }
  const isExact =
    value === undefined
      ? classOf(number) === "int"
      : Number.isInteger(Number(value)) && fits(BigInt(value), dtype);
  // A Python number that is out of range raises, where one of NumPy's wraps around.
  const mayOverflow = column.dtype === "object" && Math.abs(Number(value ?? 0)) >= 127;
  return isExact || !(strict || isMasked(dtype) || mayOverflow) ? stored(number, dtype) : giveUp();
}

function holdsTimes({ dtype }: TableColumn): boolean {
  return !isUnknown(dtype) && isTime(dtype);
}

function parseNumber(cast: Cast, sample: Value): Value {
  const { dtype } = cast;
  const written = asString(sample);
  if (written === undefined) return isInteger(dtype) ? scalar("int") : giveUp();
  if (/^-?\d{1,18}$/.test(written)) return constant(BigInt(written));
  if (isFloat(dtype) && /^-?\d+\.\d+$/.test(written)) return constant(Number(written));
  const isWord = /^[a-z ]*$/i.test(written) && !/nan|inf/i.test(written);
  return isWord ? cannotConvert(cast, JSON.stringify(written.slice(0, 40))) : giveUp();
}

export function columnName({ label }: Pick<TableColumn, "label">): string {
  if (label.kind !== "constant") return "a column";
  if (label.value === null) return "the series";
  return `column ${typeof label.value === "string" ? JSON.stringify(label.value) : String(label.value)}`;
}

/** `given` are the categories, if the dtype names them. Any other value becomes missing. */
export function categorical(site: Site, column: TableColumn, given?: Value): TableColumn {
  const { label, samples } = column;
  if (column.dtype === "category" && !given) return column;
  const listed = given?.kind === "tuple" ? given.items : undefined;
  const all = listed ?? samples.filter((sample) => !isMissing(sample));
  if ([...classesOf(all)].some((name) => /^(?:list|dict|set)$/.test(name ?? ""))) giveUp();
  const keys = new Set(all.map(sampleKey));
  const isVague = (sample: Value): boolean =>
    sample.kind === "unknown" || (sample.kind === "scalar" && sample.value === undefined);
  const dtype =
    (given ?? column.dtype === "object") ? attempt(() => inferDtype(all, site.env.run.target)) : column.dtype;
  const countable = (listed !== undefined || !given) && !all.some(isVague) && typeof dtype === "string";
  const categories: Categories | undefined = countable ? { dtype, most: keys.size } : undefined;
  const unsure = unknownAt(site, "hint2schema cannot tell which values are among the categories");
  const inside = (sample: Value): Value => {
    if (isMissing(sample)) return nan;
    if (!given || (countable && keys.has(sampleKey(sample)))) return sample;
    // A number may equal a category of another class.
    return countable && asString(sample) !== undefined ? nan : unsure;
  };
  return { label, dtype: "category", categories, samples: samples.map(inside) };
}
