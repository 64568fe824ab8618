/** What is handed to Spark as a function, and the hint that it carries. */
import type { Place } from "../../schema/source.js";
import type { CallSite, Observation, Site } from "../domain/context.js";
import { type Cause, type Closure, isNone, type Value } from "../domain/values.js";
import { blockerAmong } from "../hints/annotations.js";
import { type WrittenHint, writtenHint } from "../hints/conclude.js";
import { resolve } from "../hints/resolve.js";
import type { Applied } from "../libraries/pandas/mapping.js";
import { invoke } from "../python/calls.js";
import { methodNamed } from "../python/classes.js";

export interface Callable {
  /** An `object` has a `__call__`, and a `library` function is a builtin or one of a known library. */
  binding: "function" | "method" | "partial" | "object" | "library";
  /** The argument as it is written. */
  at: Place;
  closure?: Closure;
  /** What to call, and the arguments that a `partial` has fixed. */
  called: Value;
  args: readonly Value[];
  keywords: ReadonlyMap<string, Value>;
}

/** Undefined for whatever may have a hint that we cannot see, or is no function. */
export function callableIn(site: Site, value: Value): Callable | undefined {
  const plain = { at: value.at ?? site.at, called: value, args: [], keywords: new Map<string, Value>() };
  if (value.kind === "function") {
    return { ...plain, binding: value.self ? "method" : "function", closure: value.closure };
  }
  if (value.kind === "ref") {
    return /^(?:builtins|math|numpy)\./.test(value.name) ? { ...plain, binding: "library" } : undefined;
  }
  if (value.kind === "instance") {
    const called = methodNamed(site.env, value, "__call__");
    return called && { ...plain, binding: "object", called, closure: called.closure };
  }
  const { by, func, args = [], keywords = [] } = value.wrapping ?? {};
  const inner = by === "partial" && func ? callableIn(site, func) : undefined;
  return (
    inner && {
      ...inner,
      binding: "partial",
      at: plain.at,
      args: [...inner.args, ...args],
      keywords: new Map([...inner.keywords, ...keywords]),
    }
  );
}

export interface Annotated {
  hint?: WrittenHint;
  /** A parameter's annotation that raises once Spark reads a hint. */
  blocker?: Place;
}

/** The function's annotations, as Spark reads them now. */
export function annotationsOf({ env: { run } }: Site, closure: Closure | undefined): Annotated {
  if (!closure?.annotations || closure.node.kind === "Lambda") return {};
  const { annotations, scope, node } = closure;
  annotations.deferred?.();
  const value = annotations.parameters.get("return");
  const blocker = annotations.deferred && blockerAmong(run, annotations.parameters);
  const blocked = blocker && { blocker: blocker.at ?? blocker.cause.at };
  // Spark takes `-> None` for no hint, unless it is text.
  if (!value || !node.returns || (isNone(value) && !scope.module.postponed)) return { ...blocked };

  const at = { source: scope.module.source, start: node.returns.start, end: node.returns.end };
  for (const { needs } of resolve(value, run.target, at).problems as Cause[]) {
    if (needs) run.wanted.add(needs);
  }
  const observation: Observation = {
    value,
    reachability: "real",
    ...(annotations.deferred && { blocker, textIn: scope }),
  };
  return { ...blocked, hint: writtenHint([observation], run.target, at, value) };
}

export function applying({ called, args, keywords }: Callable, call: CallSite, more: Extra): Applied {
  const named = new Map([...keywords, ...more.keywords]);
  return (...given) =>
    invoke(called, { ...call, args: [...args, ...given, ...more.args], keywords: named, partial: false });
}

export type Extra = Pick<CallSite, "args" | "keywords">;

/** What each annotation is, by the name of its parameter. Spark tells the kinds of udf apart by them. */
export function annotationNames({ annotations }: Closure): Map<string, string> {
  annotations?.deferred?.();
  const nameOf = (value: Value): string =>
    value.kind === "ref" ? value.name : value.kind === "generic" ? value.origin : value.kind;
  return new Map([...(annotations?.parameters ?? [])].map(([name, value]) => [name, nameOf(value)]));
}

export function takesIterator(closure: Closure): boolean {
  return [...annotationNames(closure).values()].some((name) => /Iterator$/.test(name));
}
