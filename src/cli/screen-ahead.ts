/** Starts the screening thread, and takes its results. Whatever it fails to give is worked out without it. */
import { dirname, join } from "node:path";
import type { Worker } from "node:worker_threads";
import { load } from "../project/lazy.js";
import { stat } from "../project/paths.js";
import type { Ahead, Screened, ScreeningJob } from "../project/sources.js";
import type { ThreadData } from "./screening-thread.js";
import { warmUp } from "./warm-up.js";

/** With less than this, the files are done by the time that a thread has started. */
const worthThread = { files: 20, bytes: 3_000_000 };
/** In milliseconds. A thread that has died cannot say so to one that is waiting. */
const longestWait = 1000;

interface Thread extends Omit<ThreadData, "job"> {
  worker: Worker;
}

function start(job: ScreeningJob): Thread | undefined {
  if (load("node:os").availableParallelism() < 2) return undefined;
  const { MessageChannel, Worker } = load("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const sent = new Int32Array(new SharedArrayBuffer(4));
  try {
    const worker = new Worker(join(dirname(import.meta.url), "launch-thread.cjs"), {
      workerData: { port: port2, sent, job } satisfies ThreadData,
      transferList: [port2],
      // Otherwise its streams would be joined to ours, which takes time to set up.
      stdout: true,
      stderr: true,
    });
    worker.on("error", () => undefined).unref();
    return { worker, port: port1, sent };
  } catch {
    return undefined;
  }
}

export function screenAhead(paths: readonly string[], job: ScreeningJob): Ahead | undefined {
  if (paths.length < worthThread.files) return undefined;
  const sizes: number[] = [];
  const measure = (): number => sizes[sizes.push(stat(paths[sizes.length] ?? "")?.size ?? 0) - 1] ?? 0;
  for (let bytes = 0; bytes < worthThread.bytes; bytes += measure()) {
    if (sizes.length === paths.length) return undefined;
  }
  const thread = start(job);
  if (!thread) return undefined;
  while (sizes.length < paths.length) measure();
  // The largest take longest to run, and the others are screened meanwhile.
  const order = [...paths.keys()].sort((a, b) => (sizes[b] ?? 0) - (sizes[a] ?? 0));
  thread.port.postMessage(order.map((index) => paths[index]));
  warmUp(job.purpose);
  return resultsOf(thread, order);
}

function* resultsOf({ worker, port, sent }: Thread, order: readonly number[]): Ahead {
  const { receiveMessageOnPort } = load("node:worker_threads");
  let isAlive = true;
  try {
    for (const [taken, index] of order.entries()) {
      isAlive &&= Atomics.wait(sent, 0, taken, longestWait) !== "timed-out";
      yield [index, ((isAlive && receiveMessageOnPort(port)?.message) || {}) as Screened];
    }
  } finally {
    void worker.terminate();
  }
}
