/** What we know of frames: not their columns, only whether pandas-on-Spark is behind them. */
import type { Place } from "../../schema/source.js";
import type { Invocation } from "../context.js";
import type { Unknown, Value } from "../model/values.js";
import { words } from "./words.js";

export function isDistributedClass(value: Value): boolean {
  return value.kind === "ref" && /^pyspark\.pandas\.(?:DataFrame|Series)$/.test(value.name);
}

export function makesDistributed(callee: string): boolean {
  return /^pyspark\.pandas\.(?:DataFrame|Series|range|from_pandas|concat|merge|melt|sql|get_dummies|read_\w+)$/.test(
    callee,
  );
}

const converters = words("pandas_api to_koalas to_pandas_on_spark");

/** Methods that exist only in pandas-on-Spark, and read the hint of the function that they are given. */
const ownHintReaders = words("apply_batch transform_batch map_in_pandas");
/** Methods that read a hint there, and that pandas has too. */
const sharedHintReaders = words("apply transform applymap map");

/** Methods that give a pandas-on-Spark object when they are called on one. */
const staysDistributed =
  words(`abs add_prefix add_suffix agg aggregate assign astype clip copy cumsum diff drop
  drop_duplicates dropna explode fillna filter groupby head isin join mask melt merge nlargest nsmallest query
  reindex rename replace reset_index round sample select_dtypes set_index shift sort_index sort_values tail
  to_frame where`);

/** Attributes that lead away from the frame. Any other is a column, or the `pandas_on_spark` accessor. */
const leavesFrame = words(
  "at axes cat columns dt dtype dtypes iat iloc index loc plot shape spark str style values",
);
const describesFrame = words("columns dtype dtypes index");

export function attributeOfUnknown(owner: Unknown, name: string, at: Place): Unknown {
  const distributed = owner.distributed && !leavesFrame.has(name);
  const mayBeFrame = owner.inert ?? ["unknown-value", "undefined-name"].includes(owner.cause.code);
  if (!describesFrame.has(name) || !mayBeFrame || owner.holds.length > 0 || owner.cause.needs) {
    return { ...owner, distributed };
  }
  const help = 'write the names and types in the hint: `DataFrame["name": type, ...]`';
  const message = "hint2schema does not know what columns a frame has";
  return { ...owner, at, distributed, cause: { code: "unknown-frame", message, at, help } };
}

export function methodResult(receiver: Unknown, name: string): Pick<Unknown, "distributed" | "inert"> {
  const stays = staysDistributed.has(name) || sharedHintReaders.has(name);
  const distributed = converters.has(name) || ownHintReaders.has(name) || (receiver.distributed && stays);
  return distributed ? { distributed, inert: true } : { inert: receiver.inert };
}

export function readsHints(method: string): boolean {
  return ownHintReaders.has(method) || sharedHintReaders.has(method);
}

export function isFrameMethod(name: string): boolean {
  return [converters, ownHintReaders, sharedHintReaders, staysDistributed].some((names) => names.has(name));
}

/** Records that Spark reads a function's hint here, if it does. */
export function noteHandOver(receiver: Unknown, name: string, { env, args, keywords }: Invocation): void {
  const given = args[0] ?? keywords.get("func") ?? keywords.get("arg");
  if (given?.kind !== "function" || !readsHints(name) || env.scope.module.source !== env.run.source) return;
  if (!ownHintReaders.has(name) && !receiver.distributed) {
    const { node } = given.closure;
    if (receiver.cause.needs && node.kind === "FunctionDef" && node.returns) {
      env.run.wanted.add(receiver.cause.needs);
    }
    return;
  }
  env.run.handed.add(given.closure.node);
  given.closure.annotations?.deferred?.();
}
