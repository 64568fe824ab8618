/** Checks the Python files at and under some paths, and works out their fixes in memory. */
import { Files } from "../checker/domain/files.js";
import type { Host } from "../checker/domain/host.js";
import { hasFrames } from "../checker/driver/compile-file.js";
import { screens } from "../checker/driver/screening/screen.js";
import { type CheckedFile, checkFile } from "../lint/check-file.js";
import { concludeAll } from "../lint/conclude.js";
import { type Finding, isSafe } from "../lint/finding.js";
import { compatible, edited, type Fix } from "../lint/fixes/edits.js";
import { parseModule } from "../parser/index.js";
import { shownPath, withSlashes } from "./paths.js";
import type { Setup } from "./setup.js";
import {
  eachSource,
  type Failure,
  failureOf,
  hostFor,
  type SourceFile,
  type SourcesRequest,
} from "./sources.js";

export interface CheckRequest extends SourcesRequest {
  /** The rules that are on. */
  codes: ReadonlySet<string>;
  /** Which fixes to make. */
  fixes?: "safe" | "all";
  /** Runs even the files that screening would pass over, so that a test can hold the two against each other. */
  unscreened?: true;
}

export interface Change extends SourceFile {
  fixed: string;
  /** How many findings it mends. */
  count: number;
}

export interface Checked {
  /** Those that are left, placed in the files as they are after the changes. */
  findings: Finding[];
  changes: Change[];
  failures: Failure[];
  fileCount: number;
  shown: (path: string) => string;
  /** The text of a file after the changes. */
  textOf: (path: string) => string;
}

type Outcome = CheckedFile | Failure | "foreign" | "quiet";

interface Tried {
  source: SourceFile;
  outcome: Outcome;
}

/** A fix can let the next call in a chain be inferred, and two that touch are made one after the other. */
const mostRounds = 500;

export function checkFiles(request: CheckRequest, setup: Setup): Checked {
  const disk = hostFor(request, setup);
  const fixed = new Map<string, Change>();
  const host: Host = { ...disk, readFile: (path) => fixed.get(path)?.fixed ?? disk.readFile(path) };
  const failures: Failure[] = [];
  const labels = new Map<string, SourceFile["shown"]>();
  const shown = (path: string): string => (labels.get(path) ?? shownPath)(path);

  let files = new Files(host);
  const textOf = (path: string): string => {
    const text = fixed.get(path)?.fixed ?? relevant.get(path)?.text ?? files.text(path);
    return typeof text === "string" ? text.replace(/^\ufeff/, "") : "";
  };
  const relevant = new Map<string, SourceFile>();
  const results = new Map<string, CheckedFile>();
  /** The files that reach Spark, and may not have been run whole. */
  const screened = new Map<string, SourceFile>();
  const tried = (source: SourceFile, check: () => Outcome): Tried => {
    try {
      return { source, outcome: check() };
    } catch (thrown) {
      return { source, outcome: failureOf(source, thrown) };
    }
  };
  const tryScreened = (source: SourceFile): Tried =>
    tried(source, () => {
      if (typeof source.verdict === "string") return source.verdict;
      const file = files.parse(withSlashes(source.path), source.text);
      const verdict = source.verdict ?? screens.check(file, files, hasFrames(setup.fileOptions));
      return typeof verdict === "string" ? verdict : checkFile(file, files, setup.fileOptions, verdict);
    });
  const tryWhole = (source: SourceFile): Tried =>
    tried(source, () => {
      const path = withSlashes(source.path);
      relevant.set(path, source);
      return checkFile(files.parse(path, textOf(path)), files, setup.fileOptions, {});
    });
  const record = ({ source, outcome }: Tried, isWhole: boolean): void => {
    const path = withSlashes(source.path);
    screened.delete(path);
    if (outcome === "foreign") return;
    if (outcome === "quiet") {
      screened.set(path, source);
    } else if ("failure" in outcome) {
      results.delete(path);
      failures.push(outcome);
    } else {
      relevant.set(path, source);
      results.set(path, outcome);
      if (!isWhole && !outcome.drafts.some(({ finding }) => finding.fix)) screened.set(path, source);
    }
  };
  const checkWhole = (source: SourceFile): void => record(tryWhole(source), true);

  const { unscreened = false } = request;
  const all = unscreened
    ? eachSource(request, setup, undefined, tryWhole)
    : eachSource(request, setup, "check", tryScreened);
  for (const each of all) {
    if ("failure" in each) {
      failures.push(each);
      continue;
    }
    labels.set(withSlashes(each.source.path), each.source.shown);
    record(each, unscreened);
  }
  // What a function's own file does with it has a say in its fix.
  const checkHomes = (): void => {
    for (const { finding } of [...results.values()].flatMap(({ drafts }) => drafts)) {
      const home = screened.get(finding.fix?.edits[0]?.file ?? "");
      if (home) checkWhole(home);
    }
  };

  const conclude = (): Finding[] => {
    checkHomes();
    return concludeAll([...results.values()], { files: new Set(labels.keys()), codes: request.codes, shown });
  };
  const unfixable = new Set<string>();
  const isWanted = (each: Finding): each is Finding & { fix: Fix } =>
    each.fix !== undefined &&
    (request.fixes === "all" || (request.fixes === "safe" && isSafe(each.fix))) &&
    !each.fix.edits.some(({ file }) => unfixable.has(file));
  let findings = conclude();
  for (let round = 0; round < mostRounds; round++) {
    const { chosen, edits } = compatible(findings.filter(isWanted));
    if (chosen.length === 0) break;
    for (const path of new Set(edits.map(({ file }) => file))) {
      const text = textOf(path);
      const old = fixed.get(path) ?? { path, text, shown, count: 0 };
      const next = edited(
        text,
        edits.filter(({ file }) => file === path),
      );
      if (parseModule(next).errors.length > parseModule(text).errors.length) {
        unfixable.add(path);
        fixed.delete(path);
        failures.push({
          path,
          failure: `${shown(path)}: a fix would break this file, so none is made in it`,
        });
        continue;
      }
      fixed.set(path, {
        ...old,
        fixed: next,
        count: old.count + chosen.filter(({ fix }) => fix.edits[0]?.file === path).length,
      });
    }
    files = new Files(host);
    for (const [path, source] of relevant) {
      const { drafts = [], uses = [] } = results.get(path) ?? {};
      if (drafts.length + uses.length > 0 || fixed.has(path) || unfixable.has(path)) {
        checkWhole(source);
      }
    }
    findings = conclude();
  }
  return { findings, changes: [...fixed.values()], failures, fileCount: labels.size, shown, textOf };
}
