/** Evaluating a function's annotations when Python and the target would. */
import { type Expression, type FunctionDef, parseExpression, parseModule } from "../../parser/index.js";
import type { Problem } from "../../schema/diagnostics.js";
import { type Place, Source, textOf } from "../../schema/source.js";
import { supports } from "../../schema/target.js";
import { type Env, envOf, type Observation, type Run } from "../domain/context.js";
import { Scope } from "../domain/scope.js";
import { because, unknown } from "../domain/unknown.js";
import {
  type Annotations,
  asString,
  type Closure,
  isNone,
  isUnknown,
  type Unknown,
  type Value,
} from "../domain/values.js";
import { customaryNames } from "../dtypes/customary-names.js";
import { evaluate } from "../python/expressions.js";
import { bindIn } from "../python/names.js";
import { brokenFrame, kindSpelledIn } from "./kinds.js";
import { noneType } from "./typing.js";

/**
 * An annotation is evaluated with its `def`, unless it is text: quoted, or postponed by the `__future__` import.
 * Text is evaluated when Spark is given the function, and sees only the module's globals.
 */
export function readAnnotations(env: Env, node: FunctionDef): Annotations {
  const { run, scope } = env;
  const { postponed, source } = scope.module;
  const annotated = node.parameters.flatMap(({ name, annotation }) =>
    annotation ? { name, annotation } : [],
  );
  if (node.returns) annotated.push({ name: "return", annotation: node.returns });
  // Functions that other code holds may have run by now.
  if (node.returns && source === run.source) run.worklist.drain();
  const eager = new Map<string, Value>();
  if (!postponed) for (const { name, annotation } of annotated) eager.set(name, evaluate(env, annotation));
  if (annotated.length === 0) return { parameters: eager };
  const isOwn = source === run.source;
  if (!postponed && ![...eager.values()].some(holdsText)) {
    if (isOwn) observe(run, node, eager);
    return { parameters: eager };
  }
  const parameters = new Map(eager);
  const deferred = (): void => {
    for (const { name, annotation } of annotated) {
      // Koalas reads no parameter's annotation. We do, to learn which parameters are its frames.
      const later = name === "return" ? textEnv(env, env.place(annotation)) : envOf(run, scope.globals);
      const value = eager.get(name);
      parameters.set(name, value ? resolveText(later, value) : resolvePostponed(later, annotation));
    }
    if (isOwn) observe(run, node, parameters, scope);
  };
  return { parameters, deferred };
}

/** Records the value of a return annotation. `definedIn` is given if the annotations were text. */
function observe(run: Run, node: FunctionDef, values: ReadonlyMap<string, Value>, definedIn?: Scope): void {
  const value = values.get("return");
  if (!value) return;
  const blocker = blockerAmong(run, values);
  const { reachability } = run;
  record(run, node, { value, reachability, ...(definedIn && { blocker, textIn: definedIn }) });
}

/** `typing.get_type_hints` evaluates all annotations, and the first that raises takes the hint with it. */
export function blockerAmong({ target }: Run, values: ReadonlyMap<string, Value>): Unknown | undefined {
  if (!supports(target, "typeHints")) return undefined;
  const others = [...values].flatMap(([name, value]) => (name !== "return" && isUnknown(value) ? value : []));
  return others.find(({ cause }) => cause.code === "undefined-name");
}

function record({ observations }: Run, node: FunctionDef, observation: Observation): void {
  const seen = observations.get(node) ?? [];
  seen.push(observation);
  observations.set(node, seen);
}

/** Makes a hint unknown, because the code has got hold of the function's annotations and may replace it. */
export function forgetHint(run: Run, { node }: Closure, at: Place): void {
  if (node.kind !== "FunctionDef" || !node.returns || run.reachability === "unreached") return;
  const value = unknown(because("the function's annotations may be changed here", at));
  record(run, node, { value, reachability: "real" });
}

function holdsText(value: Value): boolean {
  if (value.kind === "seriesHint") return holdsText(value.element);
  if (value.kind === "generic") return value.origin !== "typing.Literal" && value.args.some(holdsText);
  return value.kind === "forward" || asString(value) !== undefined;
}

/**
 * Returns the namespace in which the target evaluates text. Koalas uses a namespace of its own, which has none of the
 * user's names.
 */
export function textEnv({ run, scope }: Env, at: Place): Env {
  if (supports(run.target, "typeHints")) return envOf(run, scope.globals);
  const own = new Scope(run.heap, "module", scope.module);
  const names = ["numpy", "pandas"].flatMap((module) => run.registry.starNames(module, run.target, at) ?? []);
  for (const [name, value] of names) bindIn(run, own, name, value);
  for (const name of koalasNames) {
    bindIn(run, own, name, run.registry.named(customaryNames.get(name) ?? name));
  }
  return envOf(run, own);
}

export const koalasNames = ["ks", "koalas", "pd", "pandas", "np", "DataFrame", "Series"];

function resolvePostponed(env: Env, annotation: Expression): Value {
  const value = evaluate(env, annotation);
  return !supports(env.run.target, "typeHints") ? value : resolveText(env, value);
}

/** Evaluates the text in an annotation's value. Koalas does so once, and only if the whole is text. */
export function resolveText(env: Env, value: Value, depth = 0): Value {
  const isPasted = !supports(env.run.target, "typeHints");
  const text = value.kind === "forward" ? value.text : asString(value);
  const inner = (each: Value): Value => resolveText(env, each, depth + 1);
  if (text !== undefined && depth < 20) {
    const result = evaluateText(env, text, value.at);
    return isPasted ? result : inner(result);
  }
  if (isPasted || !holdsText(value)) return value;
  if (value.kind === "seriesHint") return { ...value, element: inner(value.element) };
  return value.kind === "generic" ? { ...value, args: value.args.map(inner) } : value;
}

function evaluateText(env: Env, text: string, at?: Place): Value {
  const literal = at ?? { source: new Source("<text>", text), start: 0, end: text.length };
  // Positions inside the string are those of the file, unless escapes or a variable stand between the two.
  const shift = text && /^\w?["']/.test(textOf(literal)) ? textOf(literal).indexOf(text) : -1;
  const offset = literal.start + shift;
  const place: Env["place"] = ({ start, end }) =>
    shift < 0 ? literal : { ...literal, start: offset + start, end: offset + end };
  const tree = parseExpression(text);
  if (!("kind" in tree)) return unparsed(text, tree.message, place(tree));
  const isPasted = !supports(env.run.target, "typeHints");
  // Spark compiles the text as an expression, and Koalas pastes it into a `def`.
  if (!isPasted && /^[ \t]+\S/.test(text)) {
    return unparsed(text, "a quoted hint cannot start with a space", literal);
  }
  const flat = isPasted ? text : text.trim();
  if (/[\r\n]/.test(flat) && parseModule(`_ = ${flat}`).errors.length > 0) {
    return unparsed(text, "a quoted hint can break lines only inside brackets", literal);
  }
  const value = evaluate({ ...env, place }, tree);
  return isNone(value) && !isPasted ? noneType(value) : value;
}

function unparsed(text: string, message: string, at: Place): Value {
  const meant = kindSpelledIn(text);
  const cause: Problem = { code: "syntax-error", message, at };
  if (meant === "frame") return brokenFrame([cause]);
  return meant ? { kind: "seriesHint", element: unknown(cause) } : unknown(cause);
}
