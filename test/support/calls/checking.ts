import { Files } from "../../../src/checker/domain/files.js";
import { hasFrames } from "../../../src/checker/driver/compile-file.js";
import { givenBy } from "../../../src/checker/driver/given.js";
import { mayHaveFindings, usesSpark } from "../../../src/checker/driver/screening.js";
import { checkFile } from "../../../src/lint/check-file.js";
import { concludeAll } from "../../../src/lint/conclude.js";
import { isSafe } from "../../../src/lint/finding.js";
import { compatible, edited } from "../../../src/lint/fixes/edits.js";
import { rules } from "../../../src/lint/rules.js";
import { memoryHost } from "../hosts.js";

function findingsOf(modules: Record<string, string>, options, host) {
  const files = new Files(host);
  const checked = Object.entries(modules).flatMap(([path, text]) => {
    const file = files.parse(path, text);
    const isRun =
      usesSpark(file, files) && (options.unscreened || mayHaveFindings(file, files, hasFrames(options)));
    return isRun ? checkFile(file, files, options) : [];
  });
  const coverage = {
    files: new Set(Object.keys(modules)),
    codes: new Set(rules.map(({ code }) => code)),
    shown: String,
  };
  return concludeAll(checked, coverage);
}

/** The findings of one module, with no files around it. */
export const findingsIn = (text: string, target = undefined, options = {}, host = undefined) =>
  findingsOf({ "job.py": text }, { target, ...options }, host);

/** The findings of modules that may import each other. The options are those of `compileSource`. */
export const findingsInModules = (modules: Record<string, string>, { target, ...given }) =>
  findingsOf(modules, { target, ...givenBy(given) }, memoryHost(modules));

export const hasSafeFix = ({ fix }) => fix !== undefined && isSafe(fix);

/** The module after `--fix`, or with `unsafe` after `--fix --unsafe-fixes`. */
export function fixed(text: string, target = undefined, unsafe = false, findings = findingsIn(text, target)) {
  const { edits } = compatible(findings.filter((each) => (unsafe ? each.fix : hasSafeFix(each))));
  return edits.length === 0 ? text : fixed(edited(text, edits), target, unsafe);
}
