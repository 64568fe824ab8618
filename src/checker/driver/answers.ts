/** What a finished run says about one function, or about the variable that was asked for. */
import type { FunctionDef, Module } from "../../parser/index.js";
import { type Problem, toDiagnostic } from "../../schema/diagnostics.js";
import type { CompiledHint, CompiledVariable } from "../../schema/result.js";
import { textOf } from "../../schema/source.js";
import { bindingIn, type Run } from "../domain/context.js";
import { tooComplex } from "../domain/limits.js";
import { conclude, failed } from "../hints/conclude.js";
import { kindSpelledIn, type SubscriptedKind } from "../hints/kinds.js";
import { subscriptedKind } from "../hints/resolve.js";
import { reportedAt } from "../hints/unknowns.js";
import { problemOf } from "../python/unreadable.js";
import { type Definition, lastBinding } from "./outline.js";

/** Among functions with one name, keeps the one that the name is bound to in the end, if that is certain. */
export function withoutReplaced(run: Run, definitions: Definition[]): Definition[] {
  const last = definitions.find(({ path, node }) => {
    const value = run.globals && bindingIn(run, run.globals, path)?.value;
    return value?.kind === "function" && value.closure.node === node;
  });
  return last ? [last] : definitions;
}

/** For a hint that was never evaluated, its spelling is all that says whether it is owed an error. */
function spelledKind({ source }: Run, { node }: Definition): SubscriptedKind | undefined {
  const span = node.kind === "Invalid" ? node : node.returns;
  const text = span ? textOf({ source, start: span.start, end: span.end }).replace(/^[^]*->/, "") : "";
  return kindSpelledIn(text);
}

export function isHinted(run: Run, definition: Definition): boolean {
  const { node } = definition;
  const isEvaluated = node.kind === "FunctionDef" && run.observations.has(node);
  return isEvaluated ? hasHint(run, node) : spelledKind(run, definition) !== undefined;
}

/** Whether a function's annotation was seen to be a frame or series hint, or Spark was seen to read it. */
export function hasHint(run: Run, node: FunctionDef): boolean {
  const seen = run.observations.get(node) ?? [];
  return run.givenToSpark.has(node) || seen.some(({ value }) => subscriptedKind(value));
}

export function compileDefinition(run: Run, definition: Definition): CompiledHint {
  const { source, target } = run;
  const { node, name, path } = definition;
  const fail = (problem: Problem): CompiledHint =>
    failed(spelledKind(run, definition) ?? "scalar", problem, target);
  if (node.kind === "Invalid") return fail(problemOf(node.error, source));
  if (!node.returns) {
    const help =
      'without one, Spark runs the function on a sample first: add `-> DataFrame["name": type, ...]`';
    const message = `\`${path}\` has no return hint`;
    return fail({ code: "missing-hint", message, at: { source, ...name }, help });
  }
  const at = { source, start: node.returns.start, end: node.returns.end };
  const seen = run.observations.get(node);
  return seen ? conclude(seen, target, at) : fail(tooComplex(at));
}

export function compileVariable(run: Run, tree: Module, dtypesOnly = false): CompiledVariable | undefined {
  const { answer, variable, target, source } = run;
  if (!answer || variable === undefined) return undefined;
  const { kind, schema, dtypes } = answer;
  const span = lastBinding(tree.body, variable) ?? { start: 0, end: 0 };
  const at = { source, start: span.start, end: span.end };
  const cause = dtypesOnly ? (dtypes ? undefined : (answer.dtypesProblem ?? answer.problem)) : answer.problem;
  const problem = cause && cause.at.source !== source ? reportedAt(at, cause) : cause;
  const diagnostics = problem ? [toDiagnostic(problem)] : [];
  const where = { file: source.file, variable, ...source.shownLine(span.start) };
  return { ...where, kind, schema, index: [], ...(dtypes && { dtypes }), target, diagnostics };
}
