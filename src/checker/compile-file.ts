/** From the text of a module to the schemas of its functions. Start reading here. */
import { type Diagnostic, type Problem, toDiagnostic } from "../schema/diagnostics.js";
import type { CompiledFunction, CompiledHint, CompiledSource } from "../schema/result.js";
import { textOf } from "../schema/source.js";
import { checkedTarget, type Target } from "../schema/target.js";
import { Run } from "./context.js";
import { bindingIn } from "./eval/names.js";
import type { Files, ParsedFile } from "./files.js";
import { conclude, failed } from "./hints/conclude.js";
import { subscriptedKind } from "./hints/resolve.js";
import { tooComplex } from "./limits.js";
import type { Scope } from "./model/scope.js";
import { type Definition, definitionsIn, importsKoalas } from "./outline.js";
import { runModule } from "./run-module.js";
import { mayHandOver, mayHaveHint } from "./screening.js";

export interface FileOptions {
  /** Overrides what the file's imports imply. */
  target?: Target;
  /** The target of a file that does not import Koalas. */
  usualTarget?: Target;
  /** Compiles the functions of this dotted name, whatever their hints are, instead of the hinted ones. */
  function?: string;
  /** Evaluates even a file that screening would pass over, so that a test can hold the two against each other. */
  unscreened?: true;
}

export interface CompiledFile extends CompiledSource {
  /** The dotted names of all the file's functions, hinted or not. */
  names: string[];
}

export function compileFile(file: ParsedFile, files: Files, options: FileOptions): CompiledFile {
  const { source, tree } = file;
  const target = checkedTarget(options.target ?? (importsKoalas(tree.body) ? "koalas" : options.usualTarget));
  const all = definitionsIn(tree.body);
  const named = options.function !== undefined;
  const candidates = named ? all.filter(({ path }) => path === options.function) : all;
  const nodes = candidates.flatMap(({ node }) => (node.kind === "FunctionDef" ? [node] : []));
  const likely = new Set(
    named || options.unscreened ? nodes : nodes.filter((node) => mayHaveHint(file, node, files)),
  );
  const hasAnswers = (run: Run): boolean => named || candidates.some((each) => isHinted(run, each));
  const worthRunning = likely.size > 0 || mayHandOver(file, nodes);
  const evaluated = worthRunning
    ? runModule(file, files, target, (node) => likely.has(node), hasAnswers)
    : undefined;
  const run = evaluated?.run ?? new Run(target, source, files);
  if (!options.target && target !== "koalas" && getsKoalasIndirectly(run)) {
    return compileFile(file, files, { ...options, target: "koalas" });
  }
  const chosen = named
    ? withoutReplaced(evaluated, candidates)
    : candidates.filter((each) => (evaluated ?? each.node.kind === "Invalid") && isHinted(run, each));
  const functions = chosen.map((definition): CompiledFunction => {
    const line = source.lineAt(definition.node.start);
    return { file: source.file, function: definition.path, line, ...compileDefinition(run, definition) };
  });
  const syntax = tree.errors.map(({ message, ...span }) =>
    toDiagnostic({ code: "syntax-error", message, at: { source, ...span } }),
  );
  const diagnostics = inOrder([...syntax, ...functions.flatMap((each) => each.diagnostics)]);
  return { functions, diagnostics, names: all.map(({ path }) => path) };
}

/** As in `from common import ks`. */
function getsKoalasIndirectly({ supplied, files }: Run): boolean {
  return [...supplied.values()].some(({ path, isSpark }) => {
    const module = isSpark ? files.get(path) : undefined;
    return module && !(module instanceof Error) && importsKoalas(module.tree.body);
  });
}

/** Of several functions with one name, the one that the name is bound to in the end, if that is certain. */
function withoutReplaced(
  evaluated: { run: Run; scope: Scope } | undefined,
  definitions: Definition[],
): Definition[] {
  const last = definitions.find(({ path, node }) => {
    const value = evaluated && bindingIn(evaluated.run, evaluated.scope, path)?.value;
    return value?.kind === "function" && value.closure.node === node;
  });
  return last ? [last] : definitions;
}

/** For a hint that was never evaluated, its spelling is all that says whether it is owed an error. */
function spelledKind({ source }: Run, { node }: Definition): "frame" | "series" | undefined {
  const span = node.kind === "Invalid" ? node : node.returns;
  const text = span ? textOf({ source, start: span.start, end: span.end }).replace(/^[^]*->/, "") : "";
  const [name] = /\b(?:DataFrame|Series)(?=\s*\[)/.exec(text) ?? [];
  return name ? (name === "Series" ? "series" : "frame") : undefined;
}

function isHinted(run: Run, definition: Definition): boolean {
  const { node } = definition;
  const seen = node.kind === "FunctionDef" ? run.observations.get(node) : undefined;
  if (!seen) return spelledKind(run, definition) !== undefined;
  return run.handed.has(node) || seen.some(({ value }) => subscriptedKind(value));
}

function compileDefinition(run: Run, definition: Definition): CompiledHint {
  const { source, target } = run;
  const { node, name, path } = definition;
  const fail = (problem: Problem): CompiledHint =>
    failed(spelledKind(run, definition) ?? "scalar", problem, target);
  if (node.kind === "Invalid")
    return fail({ code: "syntax-error", message: node.error.message, at: { source, ...node.error } });
  if (!node.returns) {
    const help =
      'without one, Spark runs the function on a sample first: add `-> DataFrame["name": type, ...]`';
    return fail({
      code: "missing-hint",
      message: `\`${path}\` has no return hint`,
      at: { source, ...name },
      help,
    });
  }
  const at = { source, start: node.returns.start, end: node.returns.end };
  const seen = run.observations.get(node);
  return seen ? conclude(seen, target, at) : fail(tooComplex(at));
}

function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const key = ({ line, column, message, related }: Diagnostic): string =>
    `${line} ${column} ${related?.line} ${related?.column} ${message}`;
  const distinct = new Map(diagnostics.map((each) => [key(each), each]));
  return [...distinct.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}
