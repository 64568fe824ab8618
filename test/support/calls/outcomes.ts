/** What Spark made of each program, by a hash of its text. `npm run spark:record:calls` asks for those that are new. */
import { createHash } from "node:crypto";
import { recordsIn } from "../recordings.js";
import { findingsIn, fixed } from "./checking.js";
import { callPrograms } from "./programs.js";

export const hashOf = (source) => createHash("sha256").update(source).digest("hex").slice(0, 16);

export function recordedOutcomes(target) {
  const entries = recordsIn("calls", target).map(({ program, ...outcome }) => {
    delete outcome.title;
    return [program, outcome];
  });
  return new Map(entries);
}

export const isOwedUnsafe = (owed) => owed === "unsafe" || owed === "differs";

/** A program as it is written and after its fixes. The unsafe ones are tried only where the program is owed one. */
export function versionsOf({ owed }, source, target) {
  const findings = findingsIn(source, target);
  return { findings, after: fixed(source, target, isOwedUnsafe(owed), findings) };
}

/** Each distinct text that Spark has to run, with the title that its line has in the recording. */
export function titledTexts(target, programs = callPrograms(target)) {
  const titles = new Map<string, string>();
  for (const program of programs) {
    for (const [at, source] of program.sources.entries()) {
      const title = `${program.title} (${at === 0 ? "small" : "large"}`;
      const { after } = versionsOf(program, source, target);
      if (!titles.has(source)) titles.set(source, `${title})`);
      if (!titles.has(after)) titles.set(after, `${title}, fixed)`);
    }
  }
  return titles;
}

export const textsToRun = (target, programs) => [...titledTexts(target, programs).keys()];
