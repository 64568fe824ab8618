/** What is still known of a value that is one of several. */
import type { Problem } from "../../schema/diagnostics.js";
import type { Budget } from "./budget.js";
import { eitherFrame } from "./frames.js";
import type { Heap } from "./heap.js";
import { sharedLineage } from "./lineage.js";
import { sampleKey, withoutValue } from "./samples.js";
import { chargeFor } from "./size.js";
import { identityOf, withNeeds, unknown } from "./unknown.js";
import { isNone, isUnknown, ref, type Unknown, type Value } from "./values.js";

export function joinValues(heap: Heap, values: readonly Value[], cause: Problem, join = heap.join): Value {
  const first = values[0];
  chargeFor(heap.budget, values);
  if (first && values.every((value) => sameData(heap.budget, first, value))) return first;
  const own = join?.(values, cause);
  if (own) return own;
  const joined = joinDiffering(heap, values, cause);
  const lineage = sharedLineage(values);
  return lineage ? { ...joined, lineage } : joined;
}

function joinDiffering(heap: Heap, values: readonly Value[], cause: Problem): Value {
  // Most often they are all plain unknowns.
  if (values.length > 0 && values.every((value) => value.kind === "unknown" && !value.library)) {
    return unknownAmong(values, cause);
  }
  const library = sameRef(values) ?? eitherFrame(heap, values, cause) ?? sameScalar(values);
  if (library) return library;
  const joined = unknownAmong(values, cause);
  const libraries = new Set(values.map((value) => ("library" in value ? value.library : undefined)));
  const [own] = libraries;
  if (own && libraries.size === 1) Object.assign(joined, { library: own, fromLibrary: true });
  return joined;
}

/** If all the values are unknown, the first one's own cause says more than that of the join. */
function unknownAmong(values: readonly Value[], cause: Problem): Unknown {
  const own = values.every(isUnknown) ? values[0]?.cause : undefined;
  return unknown(withNeeds(own?.code === "unknown-value" ? own : cause, values), values);
}

/** One of several dates is still a date. */
function sameScalar(values: readonly Value[]): Value | undefined {
  const all = values.every(({ kind }) => kind === "scalar") ? values.map(withoutValue) : [];
  return new Set(all.map(sampleKey)).size === 1 ? all[0] : undefined;
}

/** After `except ImportError: module = None`, a use of the name either raises or means the module. */
function sameRef(values: readonly Value[]): Value | undefined {
  const first = values.find((value) => value.kind === "ref");
  if (!first?.joinsAs) return undefined;
  const refs = values
    .filter((value) => value.kind === "ref")
    .filter(({ joinsAs }) => joinsAs === first.joinsAs);
  if (refs.length + values.filter(isNone).length < values.length) return undefined;
  const { name, isTraced, joinsAs } = refs.find((each) => each.name === each.joinsAs) ?? first;
  return { ...ref(name), isTraced, joinsAs };
}

/** These fields say where a value came from, and not what it is. */
const incidental = new Set(["at", "lineage", "isPandasOnSpark"]);

/** Compares immutable values by what they hold, and all else by identity. */
function sameData(budget: Budget, a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if ("kind" in a && (a.kind === "unknown" || a.kind !== (b as Value).kind)) return false;
  // Each run of a `def` makes another function.
  if ("defaults" in a) return false;
  if ("tree" in a && "tree" in b) return a.tree === b.tree;
  if (a instanceof Map && b instanceof Map) return sameData(budget, [...a], [...b]);
  if (Array.isArray(a) && Array.isArray(b)) {
    budget.charge(a.length);
    return a.length === b.length && a.every((item, index) => sameData(budget, item, b[index]));
  }
  if ("slot" in a || "scope" in a) return identityOf(a as Value) === identityOf(b as Value);
  const left = a as Record<string, unknown>;
  const right = b as Record<string, unknown>;
  return Object.keys({ ...left, ...right }).every(
    (key) => incidental.has(key) || sameData(budget, left[key], right[key]),
  );
}
