/** NumPy arrays of one or two dimensions. */
import { allArguments, type CallSite, type Site } from "../../domain/context.js";
import { limits } from "../../domain/limits.js";
import {
  type Arguments,
  argumentsOf,
  contentIn,
  giveUp,
  integerOf,
  items,
  known,
  makeFrame,
  tableOf,
  unknownAt,
  unlessRefused,
} from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import {
  boundOf,
  classesOf,
  classOf,
  isInfinite,
  isMissing,
  isNaNValue,
  isPlainValue,
  nan,
  scalar,
  someFloat,
} from "../../domain/samples.js";
import { exactRows, type Rows, someRows, type TableColumn } from "../../domain/table.js";
import {
  asInteger,
  asNumber,
  constant,
  type Frame,
  integer,
  isListOrTuple,
  isUnknown,
  none,
  ref,
  tuple,
  type Value,
} from "../../domain/values.js";
import { castColumn, stored } from "../../dtypes/casts.js";
import { dtypeText, isFloat } from "../../dtypes/pandas.js";

export function array(site: Site, form: Frame["form"], columns: TableColumn[], rows: Rows): Frame {
  // Only the name of an index can change.
  const shared = form === "index" ? { data: [] } : { naming: [] };
  return makeFrame(site, "pandas", form, { index: [], columns, rows }, shared);
}

/** Either a value that all others are like, or the value at each position. */
type Filling = Value | ((position: number) => Value);

function shaped(site: Site, shape: readonly number[], dtype: string, sample: Filling): Frame {
  const [length = giveUp(), width = 1, more] = shape;
  if (more !== undefined || length < 0 || width < 0 || width > limits.items) giveUp();
  const rows = length > limits.items ? someRows(length) : exactRows(length);
  const at = (position: number): Value =>
    stored(typeof sample === "function" ? (rows.exact ? sample(position) : scalar("int")) : sample, dtype);
  const samples = typeof sample === "function" ? undefined : Array<Value>(rows.size).fill(at(0));
  site.env.run.step(Math.floor((rows.size * width) / 8));
  const columns = Array.from({ length: width }, (_, column) => ({
    label: none,
    dtype,
    samples: samples ?? Array.from({ length: rows.size }, (_, row) => at(row * width + column)),
  }));
  return array(site, shape.length > 1 ? "matrix" : "array", columns, rows);
}

function shapeOf(site: Site, shape: Value | undefined): number[] {
  return (shape?.kind === "constant" ? [shape] : items(site, shape)).map((each) => integerOf(each));
}

function numericDtype({ env }: Site, dtype: Value | undefined, otherwise: string): string {
  const text = dtype ? dtypeText(dtype, env.run.target) : otherwise;
  return /^(?:u?int|float)\d+$|^bool$/.test(text) ? text : giveUp();
}

/** Returns the dtype that NumPy infers for these values. */
function inferredDtype(values: readonly Value[]): string {
  const classes = [...classesOf(values)].sort().join();
  const hasNone = values.some((sample) => isMissing(sample) && asNumber(sample) === undefined);
  if (hasNone || /^(?:Decimal|date|datetime)$/.test(classes)) return "object";
  if (/^(?:(?:float|int),)*str$/.test(classes)) return "<U0";
  if (/^(?:bool|int)$/.test(classes) && !values.some(isMissing)) return classes === "int" ? "int64" : "bool";
  return /^(?:|float|int|float,int)$/.test(classes) ? "float64" : giveUp();
}

function fromValues(call: CallSite): Frame {
  const { object, dtype } = argumentsOf(call, "object dtype");
  const outer = isListOrTuple(object) || object?.kind === "range" ? items(call, object) : giveUp(object);
  const isFlat = outer.every(isPlainValue);
  const rows = outer.map((row) => (isFlat ? [row] : isListOrTuple(row) ? items(call, row) : giveUp(row)));
  const all = rows.flat();
  const width = rows[0]?.length ?? 1;
  if (!all.every(isPlainValue) || rows.some(({ length }) => length !== width)) giveUp(all.find(isUnknown));
  const inferred = inferredDtype(all);
  const own = dtype ? dtypeText(dtype, call.env.run.target) : inferred;
  const asText = (sample: Value): Value => (classOf(sample) === "str" ? sample : scalar("str"));
  const columns = Array.from({ length: width }, (_, position): TableColumn => {
    const objects = { label: none, dtype: "object", samples: rows.map((row) => row[position] ?? nan) };
    if (own === "object") return objects;
    if (own === "<U0") return { ...objects, dtype: own, samples: objects.samples.map(asText) };
    return unlessRefused(() => castColumn(call, objects, constant(numericDtype(call, dtype, own)), true));
  });
  return array(call, isFlat ? "array" : "matrix", columns, exactRows(rows.length));
}

function filledWith(value: Value): Model {
  return (call) => {
    const { shape, dtype } = argumentsOf(call, "shape dtype");
    return shaped(call, shapeOf(call, shape), numericDtype(call, dtype, "float64"), value);
  };
}

export function arange(call: CallSite): Frame {
  const { start: first, stop: second, step = integer(1), dtype } = argumentsOf(call, "start stop step dtype");
  const given = (second ? [first ?? integer(0), second, step] : [integer(0), known(first), step]).map(
    (each) => asNumber(each) ?? giveUp(each),
  );
  const [start = 0, stop = 0, by = 0] = given.map(Number);
  const isWhole = given.every((each) => typeof each === "bigint");
  const length = Math.max(0, Math.ceil((stop - start) / by));
  if (!Number.isSafeInteger(length) || !given.every((each) => Math.abs(Number(each)) < 2 ** 53)) giveUp();
  const own = numericDtype(call, dtype, isWhole ? "int64" : "float64");
  return shaped(
    call,
    [length],
    own,
    isWhole ? (at) => integer(start + at * by) : someFloat(Math.abs(start) + Math.abs(stop)),
  );
}

/** `signature` names the parameters, of which `size` and `dtype` matter. Without a size, the result is one value. */
function random(of: "int" | "float", signature: string): Model {
  return (call) => {
    const { size, dtype }: Arguments = signature ? argumentsOf(call, signature) : { size: tuple(call.args) };
    if (allArguments(call).some((each) => isInfinite(each) || isNaNValue(each))) giveUp();
    const sample = of === "int" ? scalar(of) : someFloat(2 ** 32);
    return shaped(call, shapeOf(call, size), numericDtype(call, dtype, `${of}64`), sample);
  };
}

function choice(call: CallSite): Value {
  const { a, size } = argumentsOf(call, "a size replace p");
  if (asInteger(a) !== undefined) return shaped(call, shapeOf(call, size), "int64", scalar("int"));
  const values = fromValues({ ...call, args: [known(a)], keywords: new Map() });
  const { dtype, samples } = known(tableOf(call, values).columns[0]);
  const [only, other] = classesOf(samples);
  if (!only || other || dtype === "object") giveUp();
  const sample = samples.some(isMissing) ? unknownAt(call, "it is chosen at random") : scalar(only);
  return shaped(call, shapeOf(call, size), known(dtype), sample);
}

export const arrayModels: Record<string, Model> = {
  "numpy.random.rand": random("float", ""),
  "numpy.random.randn": random("float", ""),
  "numpy.random.random": random("float", "size dtype"),
  "numpy.random.standard_normal": random("float", "size dtype"),
  "numpy.random.uniform": random("float", "low high size"),
  "numpy.random.normal": random("float", "loc scale size"),
  "numpy.random.randint": random("int", "low high size dtype"),
  "numpy.random.integers": random("int", "low high size dtype endpoint"),
  "numpy.random.choice": choice,
  // A generator has the same functions as the module.
  "numpy.random.default_rng": () => ref("numpy.random"),
  "numpy.random.RandomState": () => ref("numpy.random"),

  "numpy.array": fromValues,
  "numpy.asarray": fromValues,
  "numpy.zeros": filledWith(integer(0)),
  "numpy.ones": filledWith(integer(1)),
  "numpy.full"(call) {
    const { shape, fill_value: value = none, dtype } = argumentsOf(call, "shape fill_value dtype");
    const kind = asNumber(value) === undefined ? giveUp(value) : isMissing(value) ? "float" : classOf(value);
    const own = numericDtype(call, dtype, kind === "bool" ? kind : `${kind}64`);
    return isMissing(value) && !isFloat(own) ? giveUp() : shaped(call, shapeOf(call, shape), own, value);
  },
  "numpy.arange": arange,
  "numpy.linspace"(call) {
    const { start, stop, num } = argumentsOf(call, "start stop num");
    return [start, stop].every((each) => Number.isFinite(Number(asNumber(each))))
      ? shaped(call, [integerOf(num, 50)], "float64", someFloat(boundOf(known(start)) + boundOf(known(stop))))
      : giveUp();
  },
};

/** Models `reshape` of a flat array. The result is a view. */
export function reshape(call: CallSite, frame: Frame): Value {
  const { table, data } = contentIn(call, frame);
  const { dtype, samples } = frame.form === "array" && table.rows.exact ? known(table.columns[0]) : giveUp();
  const given = shapeOf(call, call.args.length > 1 ? tuple(call.args) : call.args[0]);
  const rest = samples.length / given.reduce((size, each) => size * Math.abs(each), 1);
  const shape = given.map((each) => (each === -1 ? rest : each));
  if (!Number.isInteger(rest) || (rest !== 1 && !given.includes(-1)) || call.keywords.size > 0) giveUp();
  const result = shaped(call, shape, known(dtype), (position) => known(samples[position]));
  return makeFrame(call, "pandas", result.form, tableOf(call, result), { data, naming: [] });
}
