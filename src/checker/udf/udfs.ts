/** `udf` and `pandas_udf`: how Spark runs one, and what its function returns. */
import { isStruct } from "../../schema/types.js";
import { oneOf } from "../domain/choices.js";
import { type CallSite, type Site, targetSupports } from "../domain/context.js";
import { limits } from "../domain/limits.js";
import type { Wrapping } from "../domain/lineage.js";
import { attempt, giveUp, known, rowNamed, unknownAt } from "../domain/modelling.js";
import { isMissing, traitsOf } from "../domain/samples.js";
import type { Table, TableColumn } from "../domain/table.js";
import { type Closure, constant, isUnknown, none, tuple, type Value } from "../domain/values.js";
import { lastName } from "../domain/words.js";
import { isOn } from "../dtypes/settings.js";
import { withTraits } from "../libraries/pandas/traits.js";
import { truthOf } from "../python/comparison.js";
import { anyBatch, batchOf, writtenBatch } from "./batches.js";
import { dryRun } from "./bodies/dry-run.js";
import { annotationNames, applying, type Callable, callableIn, takesIterator } from "./callables.js";
import { casesOf, type Route } from "./conversions.js";
import { type Declaration, declared, resultsOf } from "./declarations.js";
import { type Result, resultOf } from "./results.js";

const routesByType: Record<string, Route[]> = { SCALAR: ["pandas_udf"], GROUPED_AGG: ["aggregate_udf"] };

/** Returns how Spark runs a udf, or undefined for the kinds that we do not follow. */
function routesOf(site: Site, { by, keywords }: Wrapping, closure: Closure): Route[] | undefined {
  const names = annotationNames(closure);
  const all = [...names.values()];
  if (by === "pandas_udf") {
    const kind = keywords.get("functionType");
    if (kind) return kind.kind === "ref" ? rowNamed(routesByType, lastName(kind.name)) : undefined;
    if (all.includes("unknown") || all.includes("seriesHint") || all.includes("frameHint")) return undefined;
    return /^pandas\.|Iterator$|^$/.test(names.get("return") ?? "") ? ["pandas_udf"] : ["aggregate_udf"];
  }
  const asked = keywords.get("useArrow");
  // Spark 4 makes a vectorised udf of a function that is annotated as one.
  const mayBeVectorised = all.some((name) => /^(?:pandas|pyarrow)\.|Iterator$|^unknown$/.test(name));
  if (mayBeVectorised && !asked && targetSupports(site, "inferredUdfKinds")) return undefined;
  if (!targetSupports(site, closure.node.parameters.length === 0 ? "inferredUdfKinds" : "arrowUdfs")) {
    return ["udf"];
  }
  const usesArrow = asked ? truthOf(site.env, asked) : attempt(() => isOn(site, "udfArrow"));
  return usesArrow === true ? ["arrow_udf"] : usesArrow === false ? ["udf"] : ["arrow_udf", "udf"];
}

function unknownArguments(site: Site, count: number): Value[] {
  return Array<Value>(count).fill({
    ...unknownAt(site, "it depends on the udf's arguments"),
    fromLibrary: true,
  });
}

/** Returns what a plain udf gives for each way that its arguments can be, or for each written row. */
function valueResult(call: CallSite, callable: Callable, batch: Table | undefined, count: number): Result[] {
  const { result } = dryRun(call, () => {
    const apply = applying(callable, call);
    const argument = ({ samples, dtype }: TableColumn, row: number): Value => {
      const sample = known(samples[row]);
      if (isMissing(sample) || isUnknown(dtype)) return isUnknown(dtype) ? dtype : none;
      const plain = sample.kind === "scalar" && sample.of === "array" ? { ...sample, of: "list" } : sample;
      const value = batch?.rows.exact ? plain : withTraits(plain, { someNull: false, widens: undefined });
      return traitsOf(sample).someNull ? oneOf(call, [value, none]) : value;
    };
    const vague = unknownArguments(call, count);
    const values = Array.from({ length: batch?.rows.size ?? 1 }, (_, row) =>
      apply(...(batch ? batch.columns.map((column) => argument(column, row)) : vague)),
    );
    const described = resultOf(call, oneOf(call, values));
    const cases = casesOf(call, values);
    return described.form === "value"
      ? { ...described, columns: described.columns.map((column) => ({ ...column, cases })) }
      : giveUp();
  });
  return isUnknown(result) ? [] : [result];
}

/** Inspects a udf where it is defined, when nothing is known of its arguments. */
export function udfDeclaration(call: CallSite, wrapping: Wrapping): Declaration {
  const callable = wrapping.func && callableIn(call, wrapping.func);
  const type =
    wrapping.keywords.get("returnType") ?? (wrapping.by === "udf" ? constant("string") : undefined);
  const routes = (callable?.closure && routesOf(call, wrapping, callable.closure)) ?? [];
  const base = { ...declared(call, wrapping.by, type), closure: callable?.closure, routes };
  return udfUse(call, base, wrapping);
}

/** Inspects a udf again where it is used, on these columns of a Spark frame. */
export function udfUse(call: CallSite, made: Declaration, wrapping: Wrapping, table?: Table): Declaration {
  const callable = wrapping.func && callableIn(call, wrapping.func);
  if (!callable?.closure || made.routes.length === 0) return made;
  const { parameters } = callable.closure.node;
  const count = parameters.filter((each) => each.role === "either" && !each.default).length;
  const batch = table && anyBatch(call, table);
  if (wrapping.by === "udf") {
    const results = valueResult(call, callable, batch, count);
    const isWritten = table?.rows.exact && table.rows.size > 0 && table.rows.size <= limits.sampleRows;
    return { ...made, results, whole: isWritten ? valueResult(call, callable, table, count) : undefined };
  }
  const iterates = takesIterator(callable.closure);
  const on = (given: Table | undefined): readonly Result[] => {
    const args = (): Value[] => {
      // A struct comes as a frame.
      const isFlat = !given?.columns.some(({ field }) => field && !isUnknown(field) && isStruct(field.type));
      const all =
        given && isFlat
          ? given.columns.map((column) => batchOf(call, { ...given, columns: [column] }, "series"))
          : unknownArguments(call, given?.columns.length ?? count);
      return iterates && all.length > 1 ? [tuple(all)] : all;
    };
    return resultsOf(call, callable, args, iterates).results;
  };
  const written = table && made.routes[0] === "pandas_udf" ? writtenBatch(call, table) : undefined;
  return { ...made, results: on(batch), whole: written && on(written) };
}
