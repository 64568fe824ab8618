/** Making unknown values, and keeping track of the objects that they may stand for. */
import type { DiagnosticCode, Problem } from "../../schema/diagnostics.js";
import { grouped } from "../../schema/numbers.js";
import type { Place } from "../../schema/source.js";
import type { Cause, Unknown, Value } from "./values.js";

export function unknown(cause: Cause, sources: readonly Value[] = []): Unknown {
  // With every field, all unknowns have one shape, which makes copying them several times quicker.
  return {
    kind: "unknown",
    cause,
    holds: holdings(sources),
    inert: undefined,
    library: undefined,
    lineage: undefined,
    wrapping: undefined,
    options: undefined,
    at: undefined,
  };
}

/** `why` completes the sentence "X is not known from source: ...". */
export function because(why: string, at: Place, help?: string): Problem {
  return { code: "unknown-value", message: why, at, help };
}

/** The cause, marked as one that may go away if these values become known. */
export function pending(cause: Cause, values: readonly Value[]): Cause {
  for (const value of values) {
    if (value.kind === "unknown" && value.cause.needs) return { ...cause, needs: value.cause.needs };
  }
  return cause;
}

/** The result of an expression that certainly raises. */
export function raises(message: string, at: Place, code: DiagnosticCode = "python-error"): Unknown {
  return unknown({ code, message, at });
}

export function tooLarge(what: string, limit: number, at: Place): Unknown {
  return raises(`this has more than ${grouped(limit)} ${what}, which is the limit`, at, "limit-exceeded");
}

/** The result of an operation that we could not carry out. It is blamed on an unknown operand if it has one. */
export function derived(operands: readonly Value[], at: Place): Unknown {
  const first = operands.find((operand) => operand.kind === "unknown");
  const result = unknown(
    first?.cause ?? because("hint2schema does not evaluate this operation", at),
    operands,
  );
  result.at = first?.at;
  return result;
}

/** Refs that are held only as a sign that an unknown annotation is meant as a frame or series hint. */
const frameMarkers = /^(?:pandas|pyspark|pyspark\.pandas|databricks)(?:\.DataFrame|\.Series)?$/;

const nothing: readonly Value[] = [];

function isBare(value: Value): boolean {
  if (value.kind === "unknown") return value.holds.length === 0;
  return value.kind === "constant" || (value.kind === "ref" && !frameMarkers.test(value.name));
}

/** Every object within reach of these values that can change, or that can run code which changes others. */
export function holdings(values: readonly Value[]): readonly Value[] {
  if (values.every(isBare)) return nothing;
  const found = new Map<unknown, Value>();
  const groups: (readonly Value[])[] = [values];
  for (let group = groups.pop(); group; group = groups.pop()) {
    let previous: Value | undefined;
    for (const value of group) {
      // A long list is often one value repeated.
      if (value === previous || isBare((previous = value))) continue;
      const identity = identityOf(value);
      if (found.has(identity)) continue;
      found.set(identity, value);
      groups.push(partsOf(value));
    }
  }
  return [...found.values()].filter(({ kind }) => heldKinds.has(kind));
}

const heldKinds = new Set<Value["kind"]>([
  ...(["list", "dict", "set", "iterator", "function", "class", "instance", "module"] as const),
  ...(["frame", "object"] as const),
  ...(["ref", "frameHint", "seriesHint"] as const),
]);

/** Equal for two values that are the same object. */
export function identityOf(value: Value): unknown {
  if ("cell" in value) return value.cell;
  if (value.kind === "function") return value.closure;
  if (value.kind === "ref") return value.name;
  if (value.kind === "tuple") return value.items;
  if (value.kind === "object") return value.attributes ?? value.of;
  return "scope" in value ? value.scope : value;
}

/** The values that iterating over this one can bring to light, without the containers that they are in. */
export function yields(value: Value): readonly Value[] {
  if (value.kind === "iterator") {
    const sources = new Map(value.sources.map((source) => [identityOf(source), source]));
    for (const source of sources.values()) {
      if (source.kind === "iterator") {
        for (const inner of source.sources) sources.set(identityOf(inner), inner);
      }
    }
    return [...sources.values()].flatMap((source) => (source.kind === "iterator" ? [] : yields(source)));
  }
  if (value.kind === "view") return value.of.cell.members();
  // A loop over a frame gives labels or values. Only a matrix gives views.
  if (value.kind === "frame" && value.form !== "matrix") {
    const { content } = value.cell;
    if ("table" in content) {
      return content.table.columns.flatMap(({ cells }) =>
        cells.filter(({ kind }) => kind !== "constant" && kind !== "scalar"),
      );
    }
  }
  return "cell" in value ? value.cell.members() : [value];
}

function partsOf(value: Value): readonly Value[] {
  switch (value.kind) {
    case "unknown":
      return value.holds;
    case "tuple":
      return value.items;
    case "slice":
      return [value.start, value.stop, value.step];
    case "list":
    case "dict":
    case "set":
    case "frame":
      return value.cell.members();
    case "object":
      return value.attributes ? [value.attributes] : [];
    case "iterator":
      return yields(value);
    case "view":
      return [value.of];
    case "method":
      return [value.receiver];
    default:
      return [];
  }
}
