/** Statements that we cannot run: they do not parse, or they are past a limit. */
import { type Invalid, type Name, type ParseError, type Statement, walk } from "../../parser/index.js";
import type { Problem } from "../../schema/diagnostics.js";
import type { Source } from "../../schema/source.js";
import { type Env, envOf } from "../domain/context.js";
import { tooComplex } from "../domain/limits.js";
import { unknown } from "../domain/unknown.js";
import { hypothetically, repeatedly } from "./branching.js";
import { factsOf, scan } from "./declarations.js";
import { escape } from "./escape.js";
import { bind, lookup } from "./names.js";
import { executeBlock } from "./statements.js";

export function problemOf({ message, start, end, isLimit }: ParseError, source: Source): Problem {
  return { code: isLimit ? "limit-exceeded" : "syntax-error", message, at: { source, start, end } };
}

function forget(env: Env, mentioned: Name[], bound: Iterable<string>, cause: Problem): void {
  env.run.raisePoints++;
  const values = mentioned.map((name) => lookup(env, name.id, cause.at));
  escape(env.run, values, cause);
  for (const name of bound) bind(env, name, unknown(cause));
}

export function executeInvalid(env: Env, node: Invalid): void {
  const { run } = env;
  const cause = problemOf(node.error, env.scope.module.source);
  const { defines, names, body } = node;
  const bound = node.binds.map(({ id }) => id);
  forget(env, defines ? [] : names, bound, cause);
  if (!defines) return body.length > 0 ? repeatedly(run, cause, () => executeBlock(env, body)) : undefined;
  const parameters = names.map(({ id }) => id).filter((id) => lookup(env, id, cause.at).kind !== "ref");
  const isClass = defines.keyword === "class";
  const facts = factsOf(body, isClass ? [] : parameters.map((name) => ({ name })));
  hypothetically(run, () => {
    const inner = envOf(run, env.scope.child(isClass ? "class" : "function", facts));
    if (!isClass) for (const name of parameters) bind(inner, name, unknown(cause));
    executeBlock(inner, body);
  });
}

export function abandon(env: Env, node: Statement): void {
  const mentioned: Name[] = [];
  walk([node], (each) => void (each.kind === "Name" && mentioned.push(each)));
  forget(env, mentioned, scan([node]).locals, tooComplex(env.place(node)));
}
