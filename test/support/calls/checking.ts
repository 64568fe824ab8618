import { Files } from "../../../src/checker/domain/files.js";
import { hasFrames } from "../../../src/checker/driver/compile-file.js";
import { mayHaveFindings, usesSpark } from "../../../src/checker/driver/screening.js";
import { checkFile } from "../../../src/lint/check-file.js";
import { concludeAll } from "../../../src/lint/conclude.js";
import { isSafe } from "../../../src/lint/finding.js";
import { compatible, edited } from "../../../src/lint/fixes/edits.js";
import { rules } from "../../../src/lint/rules.js";

/** The findings of one module, with no files around it. */
export function findingsIn(text: string, target = undefined, options = {}, host = undefined) {
  const files = new Files(host);
  const file = files.parse("job.py", text);
  const all = { target, ...options };
  if (!usesSpark(file, files) || !(all.unscreened || mayHaveFindings(file, files, hasFrames(all)))) return [];
  const checked = checkFile(file, files, all);
  const coverage = {
    files: new Set(["job.py"]),
    codes: new Set(rules.map(({ code }) => code)),
    shown: String,
  };
  return concludeAll([checked], coverage);
}

export const hasSafeFix = ({ fix }) => fix !== undefined && isSafe(fix);

/** The module after `--fix`, or with `unsafe` after `--fix --unsafe-fixes`. */
export function fixed(text: string, target = undefined, unsafe = false, findings = findingsIn(text, target)) {
  const { edits } = compatible(findings.filter((each) => (unsafe ? each.fix : hasSafeFix(each))));
  return edits.length === 0 ? text : fixed(edited(text, edits), target, unsafe);
}
