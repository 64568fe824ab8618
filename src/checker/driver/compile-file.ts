/** From the text of a module to the schemas of its functions. Start reading here. */
import { type Diagnostic, toDiagnostic } from "../../schema/diagnostics.js";
import type { CompiledFunction, CompiledSource } from "../../schema/result.js";
import { byPlace } from "../../schema/source.js";
import { checkedTarget, koalasTarget, type Target } from "../../schema/target.js";
import type { Given, Run } from "../domain/context.js";
import type { Files, ParsedFile } from "../domain/files.js";
import { factsOf } from "../python/declarations.js";
import { problemOf } from "../python/unreadable.js";
import { compileDefinition, compileVariable, isHinted, withoutReplaced } from "./answers.js";
import { type Definition, definitionsIn, importsKoalas } from "./outline.js";
import { newRun } from "./registry.js";
import { runModule } from "./run-module.js";
import { type Cut, isWhole, partOf } from "./screening/cut.js";
import { mentionsHandOver } from "./screening/hand-over.js";
import { likelyHinted } from "./screening/hints.js";
import { screens } from "./screening/screen.js";

export interface FileOptions extends Given {
  /** Overrides what the file's imports imply. */
  target?: Target;
  /** The target of a file that does not import Koalas. */
  usualTarget?: Target;
  /** Compiles the functions of this dotted name, whatever their hints are, instead of the hinted ones. */
  function?: string;
  /** Says that only the variable's dtypes are wanted, so that they are what it is an error not to know. */
  dtypesOnly?: boolean;
  /** Lists from the whole file, as a test does to hold screening against it. */
  unscreened?: boolean;
}

export interface CompiledFile extends CompiledSource {
  /** The dotted names of the file's functions, or its variables if one was asked for. A listing may leave out those without a hint. */
  names: string[];
}

/** `given` is the cut of a listing, if the file has been screened already. */
export function compileFile(file: ParsedFile, files: Files, options: FileOptions, given?: Cut): CompiledFile {
  const isScreened = isListing(options) && !options.unscreened;
  const cut = given ?? (isScreened ? screens.list(file, files, hasFrames(options)) : {});
  if (typeof cut === "string") return { functions: [], diagnostics: [], names: [] };
  const { compiled, run } = compileTree(partOf(file, cut), files, options);
  // What is said of a name that is missing can depend on the rest of the file.
  const isDoubtful = compiled.diagnostics.some(({ code }) => cut.excerpt ?? code === "undefined-name");
  const needsWhole = !isWhole(cut) && (isDoubtful || (cut.lacksSettings && run.reading.hasSettings));
  return needsWhole ? compileFile(file, files, options, { hinted: cut.hinted }) : compiled;
}

export function isListing(options: FileOptions): boolean {
  return options.function === undefined && options.variable === undefined;
}

export function hasFrames({ frames, target, usualTarget }: FileOptions): boolean {
  return (frames?.(checkedTarget(target ?? usualTarget)).size ?? 0) > 0;
}

function compileTree(
  file: ParsedFile,
  files: Files,
  options: FileOptions,
): { compiled: CompiledFile; run: Run } {
  const { source, tree } = file;
  const all = definitionsIn(tree.body);
  const named = options.function !== undefined;
  const candidates =
    options.variable !== undefined ? [] : named ? all.filter(({ path }) => path === options.function) : all;

  const run = onItsTarget(file, options, (target) => evaluateFile(file, files, target, candidates, options));

  const chosen = named ? withoutReplaced(run, candidates) : candidates.filter((each) => isHinted(run, each));
  const functions = chosen.map((definition): CompiledFunction => {
    const line = source.shownLine(definition.node.start);
    return { file: source.file, function: definition.path, ...line, ...compileDefinition(run, definition) };
  });
  const syntax = tree.errors.map((error) => toDiagnostic(problemOf(error, source)));
  const variable = compileVariable(run, file, options.dtypesOnly);
  const diagnostics = inOrder([
    ...syntax,
    ...[...functions, variable ?? []].flat().flatMap((each) => each.diagnostics),
  ]);
  const names = options.variable === undefined ? all.map(({ path }) => path) : [...factsOf(tree.body).locals];
  return { compiled: { functions, ...(variable && { variable }), diagnostics, names }, run };
}

/** Runs a file for the target that the options or its imports choose. */
export function onItsTarget(file: ParsedFile, options: FileOptions, runOn: (target: Target) => Run): Run {
  const target = checkedTarget(options.target ?? (importsKoalas(file) ? koalasTarget : options.usualTarget));
  const run = runOn(target);
  return !options.target && target !== koalasTarget && getsKoalasIndirectly(run) ? runOn(koalasTarget) : run;
}

function evaluateFile(
  file: ParsedFile,
  files: Files,
  target: Target,
  candidates: Definition[],
  options: FileOptions,
): Run {
  const named = !isListing(options);
  const nodes = candidates.flatMap(({ node }) => (node.kind === "FunctionDef" ? [node] : []));
  const likely = named || options.unscreened ? new Set(nodes) : likelyHinted(file, nodes, files);
  const mayHold =
    options.variable !== undefined &&
    (file.source.text.includes(options.variable) || /import\s*\*|%run\b/.test(file.source.text));
  if (likely.size === 0 && !mayHold && (nodes.length === 0 || !mentionsHandOver(file.source.text))) {
    return newRun(target, file.source, files);
  }
  return runModule(
    file,
    files,
    target,
    options,
    likely,
    (run) => named || candidates.some((each) => isHinted(run, each)),
  );
}

/** As in `from common import ks`. */
function getsKoalasIndirectly({ supplied, files }: Run): boolean {
  return [...supplied.values()].some(({ path, isSpark }) => {
    const module = isSpark ? files.get(path) : undefined;
    return module && importsKoalas(module);
  });
}

function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const key = ({ cell, line, column, message, related }: Diagnostic): string =>
    `${cell} ${line} ${column} ${related?.line} ${related?.column} ${message}`;
  const distinct = new Map(diagnostics.map((each) => [key(each), each]));
  return [...distinct.values()].sort(byPlace);
}
