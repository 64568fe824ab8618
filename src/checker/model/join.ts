/** What is still known of a value that is one of several. */
import type { Problem } from "../../schema/diagnostics.js";
import { identityOf, pending, unknown } from "./unknown.js";
import { isNone, type Value } from "./values.js";

export function joinValues(values: readonly Value[], cause: Problem): Value {
  const [first] = values;
  if (first && values.every((value) => interchangeable(first, value))) return first;
  // After `except ImportError: pd = None`, a hint that uses `pd` raises or else means pandas.
  const [library, ...others] = values.filter((value) => !isNone(value));
  if (
    library?.kind === "ref" &&
    optional.has(library.name) &&
    others.every((o) => interchangeable(library, o))
  ) {
    return library;
  }
  const unknowns = values.filter((value) => value.kind === "unknown");
  const [blamed] = unknowns.length === values.length ? unknowns : [];
  const joined = unknown(
    pending(blamed?.cause.code === "unknown-value" ? blamed.cause : cause, values),
    values,
  );
  if (blamed && unknowns.every((value) => value.distributed)) joined.distributed = true;
  return joined;
}

const optional = new Set(["pandas", "numpy", "pyspark", "pyspark.pandas"]);

function interchangeable(a: Value, b: Value): boolean {
  return a === b || (a.kind === b.kind && sameData(a, b));
}

/** Compares immutable values by what they hold, and all else by identity. */
function sameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if ("kind" in a && a.kind === "unknown") return false;
  if ("cell" in a || "scope" in a) return identityOf(a as Value) === identityOf(b as Value);
  const left = a as Record<string, unknown>;
  const right = b as Record<string, unknown>;
  return Object.keys({ ...left, ...right }).every((key) => key === "at" || sameData(left[key], right[key]));
}
