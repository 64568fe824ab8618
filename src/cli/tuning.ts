/** Sets V8 up for a run of about a second over many files. */
import { load } from "../project/lazy.js";

type Flag = readonly [tuned: string, usual: string];

/** V8 prints an error for a flag that it lacks, so each is listed with the major releases that are known to have it. */
const flags: readonly [Flag, releases: readonly number[]][] = [
  // With inlining, the optimiser is still at work on the first hot functions when such a run ends.
  [
    ["--no-turbo-inlining", "--turbo-inlining"],
    [11, 12, 13],
  ],
  // It shares a core with us, so it is given only the hottest.
  [["--interrupt-budget=400000", "--interrupt-budget=67584"], [11]],
  // The young generation starts small, and would otherwise take half a dozen collections to grow.
  [
    ["--semi-space-growth-factor=16", "--semi-space-growth-factor=2"],
    [11, 12, 13],
  ],
];

export function tuneForManyFiles(): void {
  const { setFlagsFromString } = load("node:v8");
  const release = parseInt(process.versions.v8);
  const known = flags.flatMap(([flag, releases]) => (releases.includes(release) ? [flag] : []));
  for (const [tuned] of known) setFlagsFromString(tuned);
  // Bytecode is written at exit, and is of use only under the flags that it was written with.
  process.prependListener("exit", () => {
    for (const [, usual] of known) setFlagsFromString(usual);
  });
}
