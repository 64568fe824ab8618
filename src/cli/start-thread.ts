/** Starts the screening thread. The launcher has its own copy of this, so that both threads can load the bundle at once. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { MessagePort, Worker } from "node:worker_threads";

export interface ThreadData {
  /** The paths and their job come in by it, as one message, and a `Screened` goes out for each path. */
  port: MessagePort;
  /** Where the paths start that the first thread has taken for itself. */
  end: Int32Array;
  /** 1 once the thread has loaded its code. */
  started: Int32Array;
}

export interface Thread extends ThreadData {
  worker: Worker;
}

const sharedNumber = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** `dist` is the folder of the bundles. */
export function startThread(dist: string): Thread | undefined {
  if (process.getBuiltinModule("node:os").availableParallelism() < 2) return undefined;
  const { MessageChannel, Worker } = process.getBuiltinModule("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const shared = { end: sharedNumber(), started: sharedNumber() };
  try {
    const worker = new Worker(join(dist, "launch-thread.cjs"), {
      workerData: { ...shared, port: port2 } satisfies ThreadData,
      transferList: [port2],
      // Otherwise its streams would be joined to ours, which takes time to set up.
      stdout: true,
      stderr: true,
    });
    worker.on("error", () => undefined).unref();
    return { ...shared, port: port1, worker };
  } catch {
    return undefined;
  }
}

const glance = { folders: 40, files: 200 };

/** Whether a glance into the folders among the arguments shows many Python files. A wrong answer costs only time. */
export function looksLong(args: readonly string[]): boolean {
  if (args[0] === "generate" || args[0] === "convert") return false;
  const folders = args.length === 1 && args[0] === "check" ? ["."] : [...args];
  let files = 0;
  for (let at = 0; at < Math.min(folders.length, glance.folders) && files < glance.files; at++) {
    const folder = folders[at] as string;
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.endsWith(".py")) files++;
        else if (entry.isDirectory() && !/^\.|^(?:__pycache__|node_modules|venv)$/.test(entry.name)) {
          folders.push(join(folder, entry.name));
        }
      }
    } catch {
      // It is a flag or a file, or the search of the folder will report it.
    }
  }
  return files >= glance.files;
}
