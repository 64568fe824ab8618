/** Starts the screening thread, and takes its results. Whatever it fails to give is worked out without it. */
import { dirname, join } from "node:path";
import type { Worker } from "node:worker_threads";
import { load } from "../project/lazy.js";
import { stat } from "../project/paths.js";
import type { Ahead, Screened, ScreeningJob } from "../project/sources.js";
import type { ThreadData } from "./screening-thread.js";

/** With less than this, the files are done by the time that a thread has started. */
const worthThread = { files: 20, bytes: 3_000_000 };

interface Thread extends Omit<ThreadData, "job"> {
  worker: Worker;
}

function start(job: ScreeningJob): Thread | undefined {
  if (load("node:os").availableParallelism() < 2) return undefined;
  const { MessageChannel, Worker } = load("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const end = new Int32Array(new SharedArrayBuffer(4));
  try {
    const worker = new Worker(join(dirname(import.meta.url), "launch-thread.cjs"), {
      workerData: { port: port2, end, job } satisfies ThreadData,
      transferList: [port2],
      // Otherwise its streams would be joined to ours, which takes time to set up.
      stdout: true,
      stderr: true,
    });
    worker.on("error", () => undefined).unref();
    return { worker, port: port1, end };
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
  // The very largest is ours to take while the thread starts.
  order.push(...order.splice(0, 1));
  Atomics.store(thread.end, 0, order.length);
  thread.port.postMessage(order.map((index) => paths[index]));
  return resultsOf(thread, order);
}

/** Rather than wait, we take a file from the other end. So a thread that is slow, or has died, holds nothing up. */
function* resultsOf({ worker, port, end }: Thread, order: readonly number[]): Ahead {
  const { receiveMessageOnPort } = load("node:worker_threads");
  try {
    for (let next = 0; next < Atomics.load(end, 0); ) {
      const screened = receiveMessageOnPort(port)?.message as Screened | undefined;
      const at = screened ? next++ : Atomics.sub(end, 0, 1) - 1;
      yield [order[at] as number, screened ?? {}];
    }
  } finally {
    void worker.terminate();
  }
}
