/** What the command does as it goes through the files of a path. */
import { showProgress } from "./terminal.js";
import { tuneForManyFiles } from "./tuning.js";

const manyFiles = 20;

export function progress(done: number, all: number): void {
  if (all >= manyFiles) tuneForManyFiles();
  showProgress(done, all);
}
