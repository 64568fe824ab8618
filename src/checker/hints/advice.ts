/** Why a type is refused, and what to write instead. */
import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import { type Target, targets } from "../../schema/target.js";
import { asString, constant, type Generic, isRef, type Value } from "../domain/values.js";
import { lastName, nearest, words } from "../domain/words.js";
import { customary, customaryNames } from "../dtypes/customary-names.js";
import { extensionTypes, toPandasDtype } from "../dtypes/extension.js";
import { classTypes, sparkType } from "../dtypes/spark-type.js";
import { kindOfClass } from "./kinds.js";
import { quoted } from "./unknowns.js";

/** Spark's own names for types, in SQL and in `pyspark.sql.types`, and the hint that gives each. */
const hintForSparkName = new Map(
  Object.entries({
    int: "bigint long",
    "np.int32": "integer int",
    "np.int16": "smallint short",
    "np.int8": "tinyint byte",
    float: "double",
    "np.float32": "float real",
    str: "string varchar char text",
    bool: "boolean",
    bytes: "binary",
    "datetime.date": "date",
    "datetime.datetime": "timestamp timestampntz timestamp_ntz datetime",
    "datetime.timedelta": "interval daytimeinterval",
    "decimal.Decimal": "decimal numeric",
    "list[type]": "array",
  }).flatMap(([hint, names]) => names.split(" ").map((name) => [name, hint])),
);

const noMaps =
  "a hint cannot express a map or a struct: return its parts as columns, or as JSON text (`str`)";
const listOf = "write `list[type]`, with the type of its items";
const forObjects = "name the type of the values: `str`, `datetime.date`, `decimal.Decimal` or `list[type]`";

/** What to write instead of a class, by its last name in lower case. */
const replacements: [RegExp, string][] = [
  [/^uint8/, "Spark has no unsigned integers: write `np.int16`"],
  [/^uint16/, "Spark has no unsigned integers: write `np.int32`"],
  [/^uint32/, "Spark has no unsigned integers: write `np.int64`"],
  [/^uint64/, "Spark has no unsigned integers: write `np.int64` if the values fit, or `decimal.Decimal`"],
  [/^float16$/, "write `np.float32`"],
  [/^(?:longdouble|number|floating|inexact)$/, "write `np.float64`"],
  [/^(?:integer|signedinteger|longlong)$/, "write `np.int64`"],
  [/^complex/, "return the real and imaginary parts as two `float` columns"],
  [/^(?:object_?|any)$/, forObjects],
  [/^(?:list|set|frozenset|tuple|sequence|iterable|ndarray)$/, listOf],
  [/^(?:dict|mapping)$/, noMaps],
  [/^timedelta/, "write `datetime.timedelta` (Koalas has no intervals: return a number there)"],
  [/^(?:datetime|timestamp|datetimetzdtype|period|perioddtype)$/, "write `datetime.datetime`"],
  [/^decimal$/, "write `decimal.Decimal`"],
  [/^time$/, "return it as `str`, or as `datetime.timedelta` since midnight"],
  [/^categorical$/, "write `pd.CategoricalDtype(...)`"],
  [/^bytearray$/, "write `bytes`"],
  [/^bool_$/, "write `bool`"],
  [/^(?:sparse|arrow)dtype$/, "write the plain type of its values"],
  [/^nonetype$/, "name the type that the values have when they are not null"],
];

function replacementFor(name: string): string | undefined {
  const lower = lastName(name).toLowerCase();
  return replacements.find(([pattern]) => pattern.test(lower))?.[1];
}

function sparkNameAdvice(name: string): string | undefined {
  if (/^(?:map|struct)/i.test(name)) return noMaps;
  const hint = hintForSparkName.get(name.toLowerCase().replace(/(?:type)?(?:[(<].*)?$/, ""));
  return hint && `write \`${hint}\``;
}

const typeNames = (): string[] => [
  ...classTypes.keys(),
  ...[...extensionTypes.keys()].map((name) => `pandas.${name}`),
];

function misspelling(name: string): string | undefined {
  const options = [...typeNames(), "pandas.DataFrame", "pandas.Series", "typing.List"];
  const module = name.slice(0, name.lastIndexOf(".") + 1);
  const found = nearest(lastName(name), options.filter((each) => each.startsWith(module)).map(lastName));
  return found && `did you mean \`${customary(module + found)}\`?`;
}

/** Advice for a bare name that is not defined. */
export function undefinedNameAdvice(name: string): string | undefined {
  const library = customaryNames.get(name) ?? typeNames().find((each) => lastName(each) === name);
  if (library && lastName(library) !== name) return `add \`import ${library} as ${name}\``;
  if (library === name) return `add \`import ${name}\``;
  if (library) {
    return `write \`${customary(library)}\`, or add \`from ${library.slice(0, -name.length - 1)} import ${name}\``;
  }
  const found = nearest(name, [...words("int float str bool bytes list zip"), ...customaryNames.keys()]);
  return sparkNameAdvice(name) ?? (found && `did you mean \`${found}\`?`);
}

function stringAdvice(text: string, target: Target): string | undefined {
  const dtype = toPandasDtype(constant(text), target);
  if (dtype?.kind === "dtype") return replacementFor(dtype.scalar) ?? `write \`np.${dtype.scalar}\``;
  if (dtype) return replacementFor(dtype.name) ?? `write \`pd.${dtype.name}()\``;
  const sql = sparkNameAdvice(text);
  if (sql) return `type strings are pandas dtype names, not SQL ones: ${sql}`;
  if (/^datetime64\[/.test(text)) return replacementFor("datetime");
  const common = words(
    "int8 int16 int32 int64 float float32 float64 double str string bool boolean category",
  );
  const found = nearest(text, common);
  if (found) return `did you mean \`"${found}"\`?`;
  return 'type strings are pandas dtype names, such as `"int32"` or `"string"`';
}

function genericAdvice({ origin, args }: Generic): string | undefined {
  const present = args.filter((each) => !isRef(each, "types.NoneType") && each.kind !== "constant");
  const inner = quoted(present[0]?.at, "the type alone");
  if (origin === "typing.Union") {
    if (args.length !== 2 || present.length === 2) return "a column has one type: choose it";
    return `write ${inner}: every hinted column is nullable already`;
  }
  if (origin === "typing.Annotated") return `write ${inner}`;
  if (origin === "builtins.tuple") return `${listOf}; a frame is \`DataFrame[type, ...]\``;
  return replacementFor(origin);
}

function sparkTypeAdvice(name: string): string {
  return `hints take Python and NumPy types: ${sparkNameAdvice(name) ?? "use one"}`;
}

function advise(value: Value, target: Target): string | undefined {
  switch (value.kind) {
    case "ref":
      if (kindOfClass(value)) return listOf;
      if (value.name.startsWith("pyspark.sql.types.")) return sparkTypeAdvice(lastName(value.name));
      if (extensionTypes.get(lastName(value.name))?.spark) return `call it: \`${customary(value.name)}()\``;
      return replacementFor(value.name) ?? misspelling(value.name);
    case "object":
      return value.of.endsWith("Type") ? sparkTypeAdvice(value.of) : undefined;
    case "dtype":
      return replacementFor(value.scalar) ?? `write \`np.${value.scalar}\``;
    case "extension":
      return replacementFor(value.name);
    case "generic":
      return genericAdvice(value);
    case "forward":
      return "write the type without quotes";
    case "seriesHint":
      return `write ${quoted(value.element.at, "its element type")}`;
    case "frameHint":
    case "class":
    case "dict":
      return noMaps;
    default: {
      const text = asString(value);
      return text === undefined ? undefined : stringAdvice(text, target);
    }
  }
}

/** `whole` is the column's type, and `refused` the part of it that has no Spark type. */
export function refusal(whole: Value, refused: Value, target: Target, fallback: Place): Problem {
  const at = refused.at ?? whole.at ?? fallback;
  const named = refused.kind === "ref" ? customary(refused.name) : undefined;
  const written = quoted(at, named ? `\`${named}\`` : "this value");
  const meaning = named && !written.includes(lastName(named)) ? `, which is \`${named}\`` : "";
  const elsewhere = targets.filter((each) => "type" in sparkType(whole, each));
  const advice =
    advise(refused, target) ?? "write a type such as `int`, `float`, `str`, `np.int32` or `list[str]`";
  const help = elsewhere.length > 0 ? `${advice}; as written it works on ${elsewhere.join(" and ")}` : advice;
  return {
    code: "unsupported-type",
    message: `${target} has no Spark type for ${written}${meaning}`,
    at,
    help,
  };
}
