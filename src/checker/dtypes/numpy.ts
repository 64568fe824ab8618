/** NumPy's scalar classes and dtypes, on 64-bit Linux, where Spark clusters run. */
import { supports, type Target } from "../../schema/target.js";
import { rowNamed } from "../domain/modelling.js";
import { asString, isNone, type NumpyDtype, type Value } from "../domain/values.js";
import { words } from "../domain/words.js";

/** Each scalar class, then the other strings that `np.dtype` reads as it on every target. */
const scalars = {
  bool_: "? b1 bool",
  int8: "b i1 byte",
  int16: "h i2 short",
  int32: "i i4 intc",
  int64: "l p i8 int int_ intp long",
  longlong: "q",
  uint8: "B u1 ubyte",
  uint16: "H u2 ushort",
  uint32: "I u4 uintc",
  uint64: "L P Q u8 uint uintp ulonglong",
  float16: "e f2 half",
  float32: "f f4 single",
  float64: "d f8 float double",
  longdouble: "g f16 float128",
  complex64: "F c8 csingle",
  complex128: "D c16 complex cdouble",
  str_: "U str unicode",
  bytes_: "S a bytes",
  datetime64: "M M8",
  timedelta64: "m m8",
  object_: "O object",
  void: "V",
};

export const scalarNames = new Set(Object.keys(scalars));

export const scalarBySpelling = new Map(
  Object.entries(scalars).flatMap(([scalar, others]) =>
    [scalar, ...words(others)].map((text) => [text, scalar]),
  ),
);

/** Names and dtype strings that NumPy 2 dropped. */
export const numpy1Names = new Map(
  Object.entries({
    int0: "int64",
    bool8: "bool_",
    str0: "str_",
    bytes0: "bytes_",
    float_: "float64",
    string_: "bytes_",
    unicode_: "str_",
  }),
);

/** NumPy 1 reads an abstract class as one of its members. */
const numpy1Abstract: Record<string, string> = {
  number: "float64",
  inexact: "float64",
  floating: "float64",
  integer: "int64",
  signedinteger: "int64",
  character: "bytes_",
};

function dtype(scalar: string | undefined, detail = ""): NumpyDtype | undefined {
  return scalar === undefined ? undefined : { kind: "dtype", scalar, detail };
}

const timeText = /^(M8|m8|datetime64|timedelta64)\[(\d*)(Y|M|W|D|h|m|s|ms|us|ns|ps|fs|as)\]$/;

function parseDtype(text: string, target: Target): NumpyDtype | undefined {
  const [, order = "", rest = ""] = /^([<>=|]?)(.*)$/s.exec(text) ?? [];
  const swapped = order === ">" ? ">" : "";
  const [, timeCode, count, unit] = timeText.exec(rest) ?? [];
  if (timeCode) {
    return dtype(scalarBySpelling.get(timeCode), `${swapped}${count === "1" ? "" : count}${unit}`);
  }
  const sized = rest === "c" ? ["", "S", "1"] : /^([USaV])(\d+)$/.exec(rest);
  const code = sized?.[1] ?? rest;
  // Only a type code takes a byte order: a name does not.
  if (order && !/^(?:.\d*|datetime64|timedelta64)$/.test(code)) return undefined;
  const older = supports(target, "numpy2") ? (code === "n" ? "int64" : undefined) : numpy1Names.get(code);
  const scalar = scalarBySpelling.get(code) ?? older;
  const orderless = scalar === "int8" || scalar === "bool_" || scalar === "bytes_";
  return dtype(scalar, (orderless ? "" : swapped) + (Number(sized?.[2]) || ""));
}

const builtinScalars: Record<string, string> = {
  int: "int64",
  float: "float64",
  bool: "bool_",
  str: "str_",
  bytes: "bytes_",
  complex: "complex128",
  object: "object_",
};

/** Returns what `np.dtype(value)` gives, unless that is an error or the `object` dtype that any other class gets. */
export function toDtype(value: Value, target: Target): NumpyDtype | undefined {
  if (value.kind === "dtype") return value;
  if (isNone(value)) return dtype("float64");
  const text = value.kind === "bytes" ? value.latin1 : asString(value);
  if (text !== undefined) return parseDtype(text, target);
  if (value.kind !== "ref") return undefined;
  const [module, name = "", more] = value.name.split(".");
  if (module === "builtins") return dtype(rowNamed(builtinScalars, name));
  if (module !== "numpy" || more !== undefined) return undefined;
  if (scalarNames.has(name)) return dtype(name);
  if (supports(target, "numpy2")) return undefined;
  return dtype(rowNamed(numpy1Abstract, name));
}

/** Returns `str(dtype)`, for the dtypes that print as a plain name. */
export function dtypeName({ scalar, detail }: NumpyDtype): string | undefined {
  if (scalar.endsWith("time64") || scalar === "timedelta64") {
    return detail.startsWith(">") ? undefined : scalar + (detail && `[${detail}]`);
  }
  if (detail || ["str_", "bytes_", "void", "longdouble"].includes(scalar)) return undefined;
  return scalar === "longlong" ? "int64" : scalar.replace("_", "");
}

/** Returns `str(dtype)` as `dtypeName` does, and also for the strings and bytes of no length. */
export function printedDtype(of: NumpyDtype): string | undefined {
  return (of.detail === "" ? { str_: "<U0", bytes_: "|S0" }[of.scalar] : undefined) ?? dtypeName(of);
}
