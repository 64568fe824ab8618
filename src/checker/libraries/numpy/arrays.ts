/** NumPy arrays of one or two dimensions. */
import type { CallSite, Site } from "../../domain/context.js";
import { limits } from "../../domain/limits.js";
import {
  argumentsOf,
  contentIn,
  giveUp,
  items,
  known,
  makeFrame,
  tableOf,
  unknownAt,
  unlessRefused,
  whole,
} from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { classesOf, classOf, isMissing, isPlainValue, nan, scalar } from "../../domain/samples.js";
import { exactRows, type Rows, someRows, type TableColumn } from "../../domain/table.js";
import {
  asInteger,
  asNumber,
  constant,
  type Frame,
  integer,
  none,
  ref,
  tuple,
  type Value,
} from "../../domain/values.js";
import { castColumn, stored } from "../../dtypes/casts.js";
import { dtypeText, isFloat } from "../../dtypes/pandas.js";

export function array(site: Site, form: Frame["form"], columns: TableColumn[], rows: Rows): Frame {
  // Only the name of an index can change.
  return makeFrame(
    site,
    "pandas",
    form,
    { index: [], columns, rows },
    form === "index" ? { data: [] } : { naming: [] },
  );
}

/** An array whose every value is like `sample`, or else is given by its position. */
function shaped(
  site: Site,
  shape: readonly number[],
  dtype: string,
  sample: Value | ((position: number) => Value),
): Frame {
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
  return (shape?.kind === "constant" ? [shape] : items(site, shape)).map((each) => whole(each));
}

function numericDtype({ env }: Site, dtype: Value | undefined, otherwise: string): string {
  const text = dtype ? dtypeText(dtype, env.run.target) : otherwise;
  return /^(?:u?int|float)\d+$|^bool$/.test(text) ? text : giveUp();
}

function fromValues(call: CallSite): Value {
  const { object, dtype } = argumentsOf(call, "object dtype");
  const outer =
    object?.kind === "list" || object?.kind === "tuple" || object?.kind === "range"
      ? items(call, object)
      : giveUp(object);
  const isFlat = outer.every(isPlainValue);
  const rows = outer.map((row) =>
    isFlat ? [row] : row.kind === "list" || row.kind === "tuple" ? items(call, row) : giveUp(row),
  );
  const all = rows.flat();
  const width = rows[0]?.length ?? 1;
  if (!all.every(isPlainValue) || rows.some(({ length }) => length !== width)) {
    giveUp(all.find(({ kind }) => kind === "unknown"));
  }
  const classes = [...classesOf(all)].sort().join();
  const hasNone = all.some((sample) => isMissing(sample) && asNumber(sample) === undefined);
  const inferred =
    hasNone || /^(?:Decimal|date|datetime)$/.test(classes)
      ? "object"
      : classes.includes("str") && /^(?:(?:float|int),)*str$/.test(classes)
        ? "<U0"
        : classes === "bool" && !all.some(isMissing)
          ? "bool"
          : /^(?:|float|int|float,int)$/.test(classes)
            ? classes === "int" && !all.some(isMissing)
              ? "int64"
              : "float64"
            : giveUp();
  const own = dtype ? dtypeText(dtype, call.env.run.target) : inferred;
  const columns = Array.from({ length: width }, (_, position): TableColumn => {
    const samples = rows.map((row) => row[position] ?? nan);
    if (own === "object") return { label: none, dtype: own, samples };
    if (own === "<U0") {
      return {
        label: none,
        dtype: own,
        samples: samples.map((sample) => (classOf(sample) === "str" ? sample : scalar("str"))),
      };
    }
    return unlessRefused(() =>
      castColumn(
        call,
        { label: none, dtype: "object", samples },
        constant(numericDtype(call, dtype, own)),
        true,
      ),
    );
  });
  return array(call, isFlat ? "array" : "matrix", columns, exactRows(rows.length));
}

function filledWith(value: Value): Model {
  return (call) => {
    const { shape, dtype } = argumentsOf(call, "shape dtype");
    return shaped(call, shapeOf(call, shape), numericDtype(call, dtype, "float64"), value);
  };
}

export function arange(call: CallSite): Value {
  const { start: first, stop: second, step = integer(1), dtype } = argumentsOf(call, "start stop step dtype");
  const given = (second ? [first ?? integer(0), second, step] : [integer(0), known(first), step]).map(
    (each) => asNumber(each) ?? giveUp(each),
  );
  const [start = 0, stop = 0, by = 0] = given.map(Number);
  const isWhole = given.every((each) => typeof each === "bigint");
  const length = Math.max(0, Math.ceil((stop - start) / by));
  if (!Number.isSafeInteger(length) || !given.every((each) => Math.abs(Number(each)) < 2 ** 53)) giveUp();
  return shaped(
    call,
    [length],
    numericDtype(call, dtype, isWhole ? "int64" : "float64"),
    isWhole ? (at) => integer(start + at * by) : scalar("float"),
  );
}

/** `signature` names the parameters, of which `size` and `dtype` matter. Without a size, the result is one value. */
function random(of: "int" | "float", signature: string): Model {
  return (call) => {
    const { size, dtype } = signature
      ? argumentsOf(call, signature)
      : { size: tuple(call.args), dtype: undefined };
    return shaped(call, shapeOf(call, size), numericDtype(call, dtype, `${of}64`), scalar(of));
  };
}

function choice(call: CallSite): Value {
  const { a, size } = argumentsOf(call, "a size replace p");
  if (asInteger(a) !== undefined) return shaped(call, shapeOf(call, size), "int64", scalar("int"));
  const [column] = tableOf(
    call,
    fromValues({ ...call, args: [known(a)], keywords: new Map() }) as Frame,
  ).columns;
  const { dtype, samples } = known(column);
  const [only, other] = classesOf(samples);
  if (!only || other || dtype === "object") giveUp();
  return shaped(
    call,
    shapeOf(call, size),
    known(dtype),
    samples.some(isMissing) ? unknownAt(call, "it is chosen at random") : scalar(only),
  );
}

/** The models of `numpy.random`, which its generators share. */
export const randomModels: Record<string, Model> = {
  rand: (call) => random("float", "")(call),
  randn: (call) => random("float", "")(call),
  random: (call) => random("float", "size dtype")(call),
  standard_normal: (call) => random("float", "size dtype")(call),
  uniform: (call) => random("float", "low high size")(call),
  normal: (call) => random("float", "loc scale size")(call),
  randint: (call) => random("int", "low high size dtype")(call),
  integers: (call) => random("int", "low high size dtype endpoint")(call),
  choice,
  default_rng: () => ref("numpy.random"),
  RandomState: () => ref("numpy.random"),
};

export const arrayModels: Record<string, Model> = {
  "numpy.array": fromValues,
  "numpy.asarray": fromValues,
  "numpy.zeros": (call) => filledWith(integer(0))(call),
  "numpy.ones": (call) => filledWith(integer(1))(call),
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
      ? shaped(call, [whole(num, 50)], "float64", scalar("float"))
      : giveUp();
  },
};

/** `reshape` of a flat array. The result is a view. */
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
