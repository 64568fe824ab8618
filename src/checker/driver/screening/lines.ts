/**
 * Single lines and annotations of a skimmed file, parsed on demand. The same ones stand in many files, so they are
 * remembered by their text, and their spans are not the file's.
 */
import {
  type Line,
  parseExpression,
  parseStatements,
  type Skim,
  type Statement,
} from "../../../parser/index.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { isKnownLibrary } from "../registry.js";

interface Memory {
  expressions: Map<string, ReturnType<typeof parseExpression>>;
  statements: Map<string, Statement | undefined>;
}

const memories = new WeakMap<Files, Memory>();

function memoryOf(files: Files): Memory {
  const memory: Memory = memories.get(files) ?? {
    expressions: new Map(),
    statements: new Map(),
  };
  memories.set(files, memory);
  return memory;
}

function remembered<T>(known: Map<string, T>, text: string, parse: (text: string) => T): T {
  if (known.has(text)) return known.get(text) as T;
  // A slice would keep the whole of its file in memory.
  const copy = ` ${text}`.slice(1);
  const parsed = parse(copy);
  known.set(copy, parsed);
  return parsed;
}

/** A longer text is not worth parsing twice. */
const longest = 2000;

export function expressionIn(text: string, files: Files): ReturnType<typeof parseExpression> | undefined {
  if (text.length > longest) return undefined;
  return remembered(memoryOf(files).expressions, text, parseExpression);
}

export function statementOn(
  { source }: ParsedFile,
  { start, end }: Line,
  files: Files,
): Statement | undefined {
  if (end - start > longest) return undefined;
  const parse = (text: string): Statement | undefined =>
    parseStatements(text, { start: 0, end: text.length })[0];
  return remembered(memoryOf(files).statements, source.text.slice(start, end), parse);
}

/** The first part of each module that an import line names. That of a relative one is empty. */
export function packagesOn({ source }: ParsedFile, { start, end }: Line): string[] {
  const text = source.text.slice(start, end);
  const from = /^from[\s\\]*(\w*)/.exec(text);
  return from
    ? [from[1] ?? ""]
    : text
        .slice(6)
        .split(",")
        .map((each) => /^[\s\\]*(\w*)/.exec(each)?.[1] ?? "");
}

export function importsOwnModule(file: ParsedFile, line: Line, files: Files): boolean {
  return packagesOn(file, line).some(
    (name) =>
      name === "" || (!isKnownLibrary(name) && files.locate(files.importRoots(file.source.file), name)),
  );
}

export function importsOwnModules(file: ParsedFile, skim: Skim, files: Files): boolean {
  return skim.imports.some((line) => importsOwnModule(file, line, files));
}
