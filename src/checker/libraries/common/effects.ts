/** What the calls that we do not model can do to their arguments. */
import { words } from "../../domain/words.js";
import { isFrameMethod } from "./unknown-frames.js";

/**
 * - `reads`: leaves its arguments alone, and gives an object of its own.
 * - `views`: the same, except that its result may share the values of an array or a frame.
 * - `aliases`: leaves them alone, and may give one of them back.
 * - `anything`: may keep them and change them at any time.
 */
export type Effect = "reads" | "views" | "aliases" | "anything";

const effects: [RegExp, Effect][] = [
  [
    /^numpy\.(?:copyto|fill_diagonal|place|put|putmask|put_along_axis|\w+\.at|ndarray\..*)$|pandas\.(?:DataFrame|Series)\./,
    "anything",
  ],
  [
    /^numpy\.(?:as\w*array|atleast_\w+|reshape|ravel|squeeze|transpose|swapaxes|\w*split|flip\w*|diagonal|expand_dims)$/,
    "views",
  ],
  [
    /\.shuffle$|^builtins\.(?:setattr|delattr|list\.|dict\.(?!fromkeys)|set\.|super$|type$|object\.)/,
    "anything",
  ],
  [
    /^builtins\.(?:print|open|len|str|repr|int|float|bool|isinstance|issubclass|hasattr|any|all|id|hash)\b/,
    "reads",
  ],
  [/^(?:builtins|typing|itertools|copy|collections|random)\./, "aliases"],
  [
    /^(?:numpy|pandas|pyspark|pyarrow|datetime|decimal|json|logging|math|pathlib|pprint|re|time|warnings)\./,
    "reads",
  ],
  [/^os\.(?:path\.|getenv$|environ\.get$)/, "reads"],
];

export function callEffect(name: string, keywords: ReadonlyMap<string, unknown>): Effect {
  if (
    /^(?:numpy|pandas)\./.test(name) &&
    ["out", "inplace", "copy", "target"].some((each) => keywords.has(each))
  ) {
    return "anything";
  }
  return effects.find(([pattern]) => pattern.test(name))?.[1] ?? "anything";
}

const readers =
  words(`alias createDataFrame cube debug describe dropDuplicates duplicated error exception groupBy
  info intersection difference issubset issuperset orderBy partitionBy pivot pivot_table repartition rollup schema
  select selectExpr set_axis to_csv to_parquet to_spark toDF value_counts warning withColumns`);

/**
 * Whether a method of an object that we know nothing of is taken to leave its arguments alone. These are the
 * names of pandas, Spark and logging methods: without them, `pdf.groupby(KEYS)` would make `KEYS` unknown.
 */
export function readsArguments(method: string, ofLibraryObject = false): boolean {
  // What a library returns may be a plain list or dict.
  if (ofLibraryObject) return !/^(?:append|insert|add|setdefault|update)$/.test(method);
  return readers.has(method) || isFrameMethod(method);
}
