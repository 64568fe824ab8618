/** Sets V8 up for a run of about a second over many files. */
import { load } from "../project/lazy.js";

/**
 * With inlining, the optimiser is still at work on the first hot functions when such a run ends. The young generation
 * starts small, and would otherwise take half a dozen collections to grow. Each flag has its default beside it.
 */
const flags = [
  ["--no-turbo-inlining", "--turbo-inlining"],
  ["--semi-space-growth-factor=16", "--semi-space-growth-factor=2"],
] as const;

export function tuneForManyFiles(): void {
  const { setFlagsFromString } = load("node:v8");
  for (const [tuned] of flags) setFlagsFromString(tuned);
  // Bytecode is written at exit, and is of use only under the flags that it was written with.
  process.prependListener("exit", () => {
    for (const [, usual] of flags) setFlagsFromString(usual);
  });
}
