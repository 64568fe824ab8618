/** The Python files at and under some paths, read one at a time. */
import { isAbsolute, resolve } from "node:path";
import type { Host } from "../checker/domain/host.js";
import { hasFrames } from "../checker/driver/compile-file.js";
import type { Verdict } from "../checker/driver/screening/cut.js";
import type { Purpose } from "../checker/driver/screening/screen.js";
import { pythonFilesIn } from "./discover.js";
import { fileHost } from "./file-host.js";
import { shownPath, stat, withSlashes } from "./paths.js";
import { readPython } from "./python-file.js";
import type { Setup } from "./setup.js";
import { internalError, unreadable, UsageError } from "./usage-error.js";

export interface SourcesRequest {
  paths: readonly string[];
  /** The text that `-` stands for. */
  stdin?: string;
  /** Absolute paths that the search of a folder passes over. */
  skipped?: ReadonlySet<string>;
  /** Told before each file how many of a path's are done. */
  progress?: (done: number, all: number) => void;
  /** Has another thread screen these files, if that is worth it. */
  screenAhead?: (paths: readonly string[], job: ScreeningJob) => Ahead | undefined;
}

/** All that screening depends on, other than the files. */
export interface ScreeningJob {
  purpose: Purpose;
  hasFrames: boolean;
  importRoots: readonly string[];
  starts: readonly string[];
}

/** Empty if screening failed. A cut comes with the text that it is of. */
export interface Screened {
  verdict?: Verdict;
  text?: string;
}

/** Each path's index with its result, in the order in which they are best taken. */
export type Ahead = Iterable<[number, Screened]>;

/** Paths are absolute while compiling, so that a module is one module however it is reached. */
export interface SourceFile {
  path: string;
  readonly text: string;
  /** Set if it has been screened already. */
  verdict?: Verdict;
  /** A path as messages give it: relative, unless this file was asked for by an absolute one. */
  shown: (path: string) => string;
}

/** That of a file or a folder. It never stops the others. */
export interface Failure {
  path: string;
  failure: string;
}

export const stdinPath = (): string => resolve("<stdin>");

const startsOf = ({ paths }: SourcesRequest): string[] => [".", ...paths].map((path) => resolve(path));

export function hostFor(request: SourcesRequest, { config, footprint }: Setup): Host {
  return fileHost(config.importRoots ?? [], startsOf(request), footprint);
}

/** What `work` gives for each file, in the order of the files, whichever it is given first. */
export function* eachSource<Result>(
  request: SourcesRequest,
  setup: Setup,
  purpose: Purpose | undefined,
  work: (source: SourceFile) => Result,
): Generator<Result | Failure> {
  const { paths, stdin, skipped, progress, screenAhead } = request;
  const job = purpose && {
    purpose,
    hasFrames: hasFrames(setup.fileOptions),
    importRoots: setup.config.importRoots ?? [],
    starts: startsOf(request),
  };
  const seen = new Set(skipped);
  for (const given of paths) {
    const shown = (path: string): string => (isAbsolute(given) ? withSlashes(path) : shownPath(path));
    const failed = (path: string, cause: unknown): Failure => ({
      path,
      failure: unreadable(shown(path), cause).message,
    });
    const root = given === "-" ? stdinPath() : resolve(given);
    const failures: Failure[] = [];
    const found = (
      stat(root)?.isDirectory()
        ? pythonFilesIn(root, setup, (path, cause) => failures.push(failed(path, cause)))
        : [root]
    ).filter((path) => !seen.has(path) && seen.add(path));
    yield* failures;

    const resultOf = (path: string, screened: Screened): Result | Failure => {
      setup.footprint.files.add(path);
      let source: SourceFile;
      try {
        source = sourceAt(path, shown, given === "-" ? { text: stdin ?? "" } : screened);
      } catch (thrown) {
        return failed(path, thrown);
      }
      return work(source);
    };
    const early = new Map<number, Result | Failure>();
    let next = 0;
    for (const [index, screened] of (job && screenAhead?.(found, job)) ?? unscreened(found)) {
      progress?.(next + early.size, found.length);
      early.set(index, resultOf(found[index] ?? "", screened));
      for (; early.has(next); early.delete(next++)) yield early.get(next) as Result | Failure;
    }
  }
}

function unscreened(paths: readonly string[]): Ahead {
  return paths.map((_, index) => [index, {}]);
}

/** A file that screening has dismissed is seldom read again. */
function sourceAt(path: string, shown: SourceFile["shown"], { verdict, text }: Screened): SourceFile {
  return typeof verdict === "string"
    ? new Dismissed(path, shown, verdict)
    : { path, shown, verdict, text: text ?? readPython(path) };
}

class Dismissed implements SourceFile {
  private read: string | undefined;

  constructor(
    readonly path: string,
    readonly shown: SourceFile["shown"],
    readonly verdict: Verdict,
  ) {}

  get text(): string {
    return (this.read ??= readPython(this.path));
  }
}

/** What was thrown while working on a file that could be read. */
export function failureOf({ path, shown }: SourceFile, thrown: unknown): Failure {
  return {
    path,
    failure: `${shown(path)}: ${thrown instanceof UsageError ? thrown.message : internalError(thrown)}`,
  };
}
