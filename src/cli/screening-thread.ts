/** The second thread of a long run: it reads and screens files, while the first one runs those that need it. */
import { Files } from "../checker/domain/files.js";
import { screens } from "../checker/driver/screening/screen.js";
import { fileHost } from "../project/file-host.js";
import { Footprint } from "../project/footprint.js";
import { load } from "../project/lazy.js";
import { withSlashes } from "../project/paths.js";
import { readPython } from "../project/python-file.js";
import type { Screened, ScreeningJob } from "../project/sources.js";
import type { ThreadData } from "./start-thread.js";

export interface Assignment {
  job: ScreeningJob;
  paths: string[];
}

/** The first thread has the longer task, and V8's own threads want a core too. Only Linux has a priority for each. */
function giveWay(): void {
  if (process.platform !== "linux") return;
  const { getPriority, setPriority } = load("node:os");
  try {
    setPriority(Math.min(19, getPriority() + 5));
  } catch {
    // A sandbox may refuse.
  }
}

function screened(path: string, files: Files, { purpose, hasFrames }: ScreeningJob): Screened {
  try {
    const file = files.parse(withSlashes(path), readPython(path));
    const verdict = screens[purpose](file, files, hasFrames);
    return { verdict, text: typeof verdict === "string" ? undefined : file.source.text };
  } catch {
    // The first thread tries again, and reports it.
    return {};
  }
}

export function serve(): void {
  const { port, end, started } = load("node:worker_threads").workerData as ThreadData;
  port.once("message", ({ job, paths }: Assignment) => {
    Atomics.store(started, 0, 1);
    Atomics.notify(started, 0);
    giveWay();
    const files = new Files(fileHost(job.importRoots, job.starts, new Footprint()));
    for (let at = 0; at < Atomics.load(end, 0); at++) {
      port.postMessage(screened(paths[at] as string, files, job));
    }
  });
}
