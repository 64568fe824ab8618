/** Gives files to the screening thread, and takes its results. Whatever it fails to give is worked out without it. */
import { dirname } from "node:path";
import { parseModule } from "../parser/index.js";
import { load } from "../project/lazy.js";
import { stat } from "../project/paths.js";
import type { Ahead, Screened, ScreeningJob } from "../project/sources.js";
import type { Assignment } from "./screening-thread.js";
import { startThread, type Thread } from "./start-thread.js";

/** With less than this, the files are done by the time that a thread has started. */
const worthThread = { files: 20, bytes: 3_000_000 };
/** In milliseconds. A thread that has died cannot say so to one that is waiting. */
const longestStart = 300;

let spare: Thread | undefined;

/** A thread that the launcher has started goes to the first path with enough files, however small they are. */
export function keepThread(thread: Thread | undefined): void {
  spare = thread;
}

export function screenAhead(paths: readonly string[], job: ScreeningJob): Ahead | undefined {
  if (paths.length < worthThread.files) return undefined;
  const sizes: number[] = [];
  let thread = spare;
  spare = undefined;
  let bytes = 0;
  for (const path of paths) {
    const size = stat(path)?.size ?? 0;
    sizes.push(size);
    bytes += size;
    if (bytes >= worthThread.bytes && !(thread ??= startThread(dirname(import.meta.url)))) break;
  }
  if (!thread) return undefined;
  // The largest take longest to run, and the others are screened meanwhile. The very largest is our own first.
  const order = [...paths.keys()].sort((a, b) => (sizes[b] ?? 0) - (sizes[a] ?? 0));
  order.push(...order.splice(0, 1));
  Atomics.store(thread.end, 0, order.length);
  thread.port.postMessage({ job, paths: order.map((index) => paths[index] as string) } satisfies Assignment);
  // Once V8 is tuned, a thread that is still starting would refuse its bytecode. The grammar is built meanwhile.
  parseModule("");
  Atomics.wait(thread.started, 0, 0, longestStart);
  return resultsOf(thread, order);
}

/** Rather than wait, we take a file from the other end. So a thread that is slow, or has died, holds nothing up. */
function* resultsOf({ worker, port, end }: Thread, order: readonly number[]): Ahead {
  const { receiveMessageOnPort } = load("node:worker_threads");
  try {
    for (let next = 0; next < Atomics.load(end, 0);) {
      const screened = receiveMessageOnPort(port)?.message as Screened | undefined;
      const at = screened ? next++ : Atomics.sub(end, 0, 1) - 1;
      yield [order[at] as number, screened ?? {}];
    }
  } finally {
    void worker.terminate();
  }
}
