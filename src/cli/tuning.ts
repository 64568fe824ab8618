/** Sets V8 up for a run over many files, most of which end within a second or two. */
import { load } from "../project/lazy.js";

interface Flag {
  tuned: string;
  usual: string;
  /** The major releases that are known to have it: V8 prints an error for a flag that it lacks. */
  releases: readonly number[];
}

const flags: readonly Flag[] = [
  // With inlining, the optimiser is still at work on the first hot functions when such a run ends.
  { tuned: "--no-turbo-inlining", usual: "--turbo-inlining", releases: [11, 12, 13] },
  // It shares a core with us, so it is given only the hottest.
  { tuned: "--interrupt-budget=400000", usual: "--interrupt-budget=67584", releases: [11] },
  // The young generation starts small, and would otherwise take half a dozen collections to grow.
  { tuned: "--semi-space-growth-factor=16", usual: "--semi-space-growth-factor=2", releases: [11, 12, 13] },
];

/** In seconds. A run that goes on for longer gains more from V8's usual ways. */
const shortRun = 2;

let state: "usual" | "tuned" | "over" = "usual";

function set(value: "tuned" | "usual"): void {
  const release = parseInt(process.versions.v8);
  const { setFlagsFromString } = load("node:v8");
  for (const flag of flags) if (flag.releases.includes(release)) setFlagsFromString(flag[value]);
}

/** To be called between files. */
export function tuneForManyFiles(): void {
  if (state === "usual") {
    state = "tuned";
    set("tuned");
    // Bytecode is written at exit, and is of use only under the flags that it was written with.
    process.prependListener("exit", () => set("usual"));
  } else if (state === "tuned" && process.uptime() > shortRun) {
    state = "over";
    set("usual");
  }
}
