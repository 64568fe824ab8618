/** Which modules we know, and the canonical name of what they hold. */
import type { Place } from "../../../schema/source.js";
import type { Target } from "../../../schema/target.js";
import { because, raises, unknown } from "../../domain/unknown.js";
import { constant, type Ref, ref, type Value } from "../../domain/values.js";
import { lastName, words } from "../../domain/words.js";
import { extensionTypes } from "../../dtypes/extension.js";
import { numpyAttribute, scalarNames } from "../../dtypes/numpy.js";
import { floatNamed } from "../stdlib/values.js";
import starTable from "./star-names.json" with { type: "json" };

/** Their source is never read, even if it is at hand. */
const knownLibraries =
  words(`numpy pandas pyspark databricks pyarrow typing typing_extensions datetime decimal
  builtins __future__ sys itertools`);

/** Known to import, unless one of the user's modules takes the name. */
const standardModules =
  words(`abc argparse base64 collections contextlib copy csv dataclasses enum functools glob
  hashlib importlib io json logging math operator os pathlib pickle pprint random re shutil string subprocess
  tempfile textwrap time traceback types uuid warnings`);

export const isKnownLibrary = (name: string): boolean => knownLibraries.has(name);
export const isStandardModule = (name: string): boolean => standardModules.has(name);

/** What the usual short names stand for. A hint that is given on its own starts with these bound. */
export const customaryNames = new Map([
  ["ks", "pyspark.pandas"],
  ["ps", "pyspark.pandas"],
  ["koalas", "pyspark.pandas"],
  ["pd", "pandas"],
  ["np", "numpy"],
  ["npt", "numpy.typing"],
  ["T", "pyspark.sql.types"],
  ["F", "pyspark.sql.functions"],
  ..."pandas numpy pyspark typing datetime decimal".split(" ").map((name) => [name, name] as const),
  ...`pyspark.pandas.DataFrame pyspark.pandas.Series numpy.typing.NDArray decimal.Decimal typing.List typing.Tuple
    typing.Dict typing.Set typing.Optional typing.Union typing.Any`
    .split(/\s+/)
    .map((name) => [lastName(name), name] as const),
]);

/** Other paths to the same object. Koalas is pandas-on-Spark under its old name: the target tells them apart. */
const synonyms = new Map([
  ["databricks.koalas", "pyspark.pandas"],
  ["pyspark.pandas.frame.DataFrame", "pyspark.pandas.DataFrame"],
  ["pyspark.pandas.series.Series", "pyspark.pandas.Series"],
  ["pandas.core.frame.DataFrame", "pandas.DataFrame"],
  ["pandas.core.series.Series", "pandas.Series"],
  ["pyspark.sql.functions.DataFrame", "pyspark.sql.DataFrame"],
  ["pyspark.sql.dataframe.DataFrame", "pyspark.sql.DataFrame"],
  ["pyspark.sql.session.SparkSession", "pyspark.sql.SparkSession"],
  ["pyspark.sql.types.Row", "pyspark.sql.Row"],
  ["pyspark.Row", "pyspark.sql.Row"],
  ["pyspark.conf.SparkConf", "pyspark.SparkConf"],
  ["pyspark.context.SparkContext", "pyspark.SparkContext"],
  ["pyspark.pandas.typedef.typehints", "pyspark.pandas.typedef"],
  ["typing_extensions", "typing"],
  ["typing.Text", "builtins.str"],
]);

export function libraryAttribute(owner: Ref, name: string, target: Target, at: Place): Value {
  const dotted = `${owner.name}.${name}`;
  const float = floatNamed(dotted, target);
  if (float) return float;
  if (owner.name === "pyspark.sql.functions" && /^(?:String|Array|Map|Struct|Data|Numeric)Type$/.test(name)) {
    return ref(`pyspark.sql.types.${name}`);
  }
  if (owner.name === "numpy") return numpyAttribute(name, target, at);
  if (name === "__name__" && isKnownClass(owner) && !owner.name.startsWith("numpy.")) {
    return constant(lastName(owner.name));
  }
  const letters = "abcdefghijklmnopqrstuvwxyz";
  if (dotted === "string.ascii_lowercase") return constant(letters);
  if (dotted === "string.ascii_uppercase") return constant(letters.toUpperCase());
  if (/^datetime\.(date|datetime)\.(datetime|timedelta)$/.test(dotted)) {
    const help = `after \`from datetime import ${lastName(owner.name)}\`, import \`${name}\` too and write it alone`;
    const missing = raises(`the class \`${owner.name}\` has no attribute \`${name}\``, at, "undefined-name");
    return unknown({ ...missing.cause, help });
  }
  if (
    dotted.startsWith("pandas.") &&
    extensionTypes.has(name) &&
    /^pandas\.(api\.types|core\.)/.test(dotted)
  ) {
    return ref(`pandas.${name}`);
  }
  return ref(synonyms.get(dotted) ?? dotted);
}

const builtinClasses =
  words(`bool bytearray bytes complex dict float frozenset int list object range set slice
  str tuple type zip`);
const builtinFunctions =
  words(`abs aiter all anext any ascii bin breakpoint callable chr classmethod compile delattr
  dir divmod enumerate eval exec exit filter format getattr globals hasattr hash help hex id input isinstance
  issubclass iter len locals map max memoryview min next oct open ord pow print property quit repr reversed round
  setattr sorted staticmethod sum super vars __import__ Ellipsis NotImplemented Exception BaseException
  StopIteration SystemExit KeyboardInterrupt`);

export function builtinNamed(name: string, at: Place): Value | undefined {
  if (builtinClasses.has(name) || builtinFunctions.has(name)) return ref(`builtins.${name}`);
  if (/^__\w+__$/.test(name)) return unknown(because("it depends on how the module is run", at));
  return /^(?:[A-Z][a-z]*)*(?:Error|Warning)$/.test(name) ? ref(`builtins.${name}`) : undefined;
}

const otherClasses = words(`datetime.date datetime.datetime datetime.time datetime.timedelta decimal.Decimal
  pandas.Timestamp pandas.Timedelta numpy.ndarray`);

const knownClasses = new Set([
  ...otherClasses,
  ...[...builtinClasses].map((name) => `builtins.${name}`),
  ...[...scalarNames].map((name) => `numpy.${name}`),
]);

/** Whether this is a class under its one canonical name, so that it differs from every other such class. */
export function isKnownClass(value: Value): boolean {
  return value.kind === "ref" && knownClasses.has(value.name);
}

const customaryMeanings = new Set(customaryNames.values());

/** Whether every target certainly has this. */
export function isModelled(value: Ref): boolean {
  const isDtype = extensionTypes.get(value.name.replace("pandas.", ""))?.spark !== undefined;
  return isDtype || isKnownClass(value) || customaryMeanings.has(value.name);
}

/** What `from module import *` binds. The table is recorded from each target by `npm run spark:record`. */
export function starNames(module: Ref, target: Target, at: Place): [string, Value][] | undefined {
  if (!Object.hasOwn(starTable, module.name)) return undefined;
  const groups = starTable[module.name as keyof typeof starTable];
  return [...words(`${groups.all} ${groups[target]}`)].map((entry) => {
    const [name = "", origin] = entry.split("=");
    return [name, origin ? ref(origin) : libraryAttribute(module, name, target, at)];
  });
}
