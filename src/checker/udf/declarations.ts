/** Spark SQL's functions with a declared schema: what they share, and `applyInPandas` and `mapInPandas`. */
import type { Place } from "../../schema/source.js";
import type { DataType } from "../../schema/types.js";
import { newIterator } from "../domain/collections.js";
import { type CallSite, type Site, wantModuleOf } from "../domain/context.js";
import { type Lineage, lineageOf } from "../domain/lineage.js";
import { attempt, giveUp, items, known, orUndefined, unknownAt } from "../domain/modelling.js";
import { because } from "../domain/unknown.js";
import { type Closure, isUnknown, tuple, type Unknown, type Value } from "../domain/values.js";
import { element } from "../libraries/pandas/elements.js";
import { schemaIn } from "../libraries/pyspark/types.js";
import { factsOfBody, match, runBody } from "../python/following.js";
import { columnOrName } from "../relational/build.js";
import { resolveExpression } from "../relational/resolver.js";
import { anyBatch, batchColumn, batchOf, tableIn, writtenBatch } from "./batches.js";
import { dryRun } from "./bodies/dry-run.js";
import { applying, type Callable, callableIn, takesIterator } from "./callables.js";
import type { Route } from "./conversions.js";
import { type Result, resultOf } from "./results.js";

export interface Declaration {
  kind: "declaration";
  title: string;
  /** Where the schema is written. */
  at: Place;
  call: Place;
  schema: DataType | Unknown | undefined;
  closure?: Closure;
  /** There are two routes if the choice depends on a setting that source cannot tell. */
  routes: readonly Route[];
  /** Each thing that the function returns or yields, for any rows and for those that source shows. */
  results: readonly Result[];
  whole?: readonly Result[];
  /** Whether the function has to give an iterator, and gives a frame or a series. */
  isUniterated?: boolean;
}

type Returned = Pick<Declaration, "results" | "isUniterated">;

/** `given` makes the function's arguments, inside its dry run. */
export function resultsOf(
  call: CallSite,
  callable: Callable,
  given: () => Value[],
  iterates: boolean,
): Returned {
  const { result } = dryRun(call, (yielded) => {
    const args = given();
    const apply = applying(callable, call);
    if (!iterates) return { results: [resultOf(call, apply(...args))] };
    const batches = args.slice(-1);
    const iterator = newIterator(call.env.run.heap, "iterator", [tuple(batches)], () => batches);
    const isGenerator = callable.closure && factsOfBody(callable.closure).yields;
    const returned = isGenerator ? undefined : apply(iterator);
    if (returned?.kind === "frame") return { results: [], isUniterated: true };
    if (!returned) runGenerator(call, callable, iterator);
    const values = returned ? items(call, returned) : yielded;
    return { results: values.flatMap((value) => orUndefined(() => resultOf(call, value)) ?? []) };
  });
  if (isUnknown(result)) wantModuleOf(call, result.cause);
  return isUnknown(result) ? { results: [] } : result;
}

/** `follow` does not enter a generator, since it cannot pause one. Here it runs to its end. */
function runGenerator(call: CallSite, { called, args, keywords }: Callable, iterator: Value): void {
  const { closure, self } = called.kind === "function" ? called : giveUp();
  const values = known(match(closure, [...(self ? [self] : []), ...args, iterator], { ...call, keywords }));
  const cause = because("it differs between the ways through this function", call.at);
  runBody(call.env.run, closure, values, cause);
}

/** Starts a declaration whose function has not been run yet. */
export function declared(call: CallSite, title: string, written: Value | undefined): Declaration {
  const schema = attempt(() => schemaIn(call, written));
  if (isUnknown(schema)) wantModuleOf(call, schema.cause);
  const at = written?.at ?? call.callee;
  return { kind: "declaration", title, at, call: call.at, schema, routes: [], results: [] };
}

function anyFrame(site: Site, value: Value | undefined): Value {
  const table = tableIn(site, value);
  return batchOf(site, isUnknown(table) ? table : anyBatch(site, table), "frame");
}

/** Returns the tuple that a function of two parameters gets before its group. */
function keyOfGroup(site: Site, { of: [owner] = [], keys = [] }: Partial<Lineage>): Value {
  const key = orUndefined(() => {
    const table = known(tableIn(site, owner));
    const all = keys.flatMap((each) => (each.kind === "list" ? items(site, each) : [each]));
    const columns = (all.length > 0 ? all : giveUp()).map((each) =>
      batchColumn(site, resolveExpression(site.env, table, columnOrName(site, each)), table.rows),
    );
    return tuple(columns.map(({ samples, dtype }) => element(known(samples[0]), known(dtype), true)));
  });
  return key ?? { ...unknownAt(site, "it is the key of a group"), fromLibrary: true };
}

/** Inspects a call of `mapInPandas` or `applyInPandas`. `func` may be the function of a `pandas_udf`. */
export function frameDeclaration(
  call: CallSite,
  name: "mapInPandas" | "applyInPandas",
  receiver: Value,
  func: Value,
  schema: Value | undefined,
): Declaration {
  const callable = callableIn(call, func);
  const base = { ...declared(call, name, schema), closure: callable?.closure, routes: [name] };
  if (!callable?.closure) return base;
  if (name === "mapInPandas") {
    const table = tableIn(call, receiver);
    const { results, isUniterated } = resultsOf(call, callable, () => [anyFrame(call, receiver)], true);
    const written = results.length > 0 && !isUnknown(table) ? writtenBatch(call, table) : undefined;
    const whole = written && resultsOf(call, callable, () => [batchOf(call, written, "frame")], true).results;
    return { ...base, results, isUniterated, whole };
  }
  // Spark 4 gives a function that is annotated with iterators its group in several parts.
  if (takesIterator(callable.closure)) return base;
  const lineage = lineageOf(receiver);
  const owners = lineage?.of ?? [undefined];
  const bound = callable.args.length + (callable.called.kind === "function" && callable.called.self ? 1 : 0);
  const positional = callable.closure.node.parameters.filter(
    ({ role, name: own }) => (role === "either" || role === "positional") && !callable.keywords.has(own),
  );
  const hasKey = positional.length - bound === owners.length + 1;
  const given = (): Value[] => [
    ...(hasKey ? [keyOfGroup(call, lineage ?? {})] : []),
    ...owners.map((each) => anyFrame(call, each)),
  ];
  return { ...base, ...resultsOf(call, callable, given, false) };
}
