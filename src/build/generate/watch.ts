/** Runs a job again whenever something that it last read changes. */
import { dirname, resolve } from "node:path";
import { Footprint } from "../../project/footprint.js";
import { load } from "../../project/lazy.js";
import { ancestors, stat } from "../../project/paths.js";

export function watch(job: (footprint: Footprint) => void, onError: (cause: unknown) => void): void {
  const Watchpack = load("watchpack");
  const footprint = new Footprint();
  // A change between reading a file and starting to watch it must not be missed.
  const startTime = Date.now();
  job(footprint);

  const { files, folders, datasets } = footprint;
  const matters = (path: string): boolean =>
    files.has(path) ||
    ancestors(path).some((each) => datasets.has(each)) ||
    folders.has(path) ||
    (folders.has(dirname(path)) && (/\.py$/i.test(path) || stat(path)?.isDirectory() === true));
  const watcher = new Watchpack({
    aggregateTimeout: 50,
    followSymlinks: true,
    ignored: (path: string) => !matters(resolve(path)),
  });
  watcher.on("error", onError);
  watcher.once("aggregated", () => {
    watch(job, onError);
    watcher.close();
  });
  watcher.watch({
    files: [...files].filter((path) => stat(path)),
    missing: [...files].filter((path) => !stat(path)),
    directories: [...datasets, ...[...folders].filter((folder) => !folders.has(dirname(folder)))],
    startTime,
  });
}
