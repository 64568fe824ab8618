/** What the command does as it goes through the files of a path. */
import { showProgress } from "./terminal.js";
import { tuneForManyFiles } from "./tuning.js";

const manyFiles = 20;
let isTuned = false;

export function progress(done: number, all: number): void {
  if (all >= manyFiles && !isTuned) {
    isTuned = true;
    tuneForManyFiles();
  }
  showProgress(done, all);
}
