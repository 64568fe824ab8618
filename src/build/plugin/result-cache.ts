/**
 * Keeps the results of `hint` calls from one build to the next. Loading the compiler is most of what the plugin
 * costs a small project, and a build in which no such module changed can go without it.
 */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { writeCacheFile } from "../../project/cache-file.js";
import { stat, unlessThrown } from "../../project/paths.js";
import { cached } from "../../schema/cached.js";
import { enginePath } from "../shared.js";
import type { Job, ModuleResult } from "./modules.js";

interface Entry {
  job: string;
  /** The state of each file that the result was made from, our own code among them. */
  stamps: [path: string, stamp: string][];
  result: ModuleResult;
}

export class ResultCache {
  private readonly entries: Map<string, Entry>;
  /** Stamps are kept by path until `forget`, because modules share their config files. */
  private readonly stamps = new Map<string, string>();
  private isChanged = false;

  constructor(private readonly file: string) {
    const read = (): [string, Entry][] => JSON.parse(readFileSync(file, "utf8")) as [string, Entry][];
    this.entries = unlessThrown(() => new Map(read())) ?? new Map<string, Entry>();
  }

  /** Call this when any file may have changed. */
  forget(): void {
    this.stamps.clear();
  }

  resultOf(job: Job, work: () => ModuleResult): ModuleResult {
    const key = createHash("sha256")
      .update(JSON.stringify([job, process.cwd()]))
      .digest("base64");
    const entry = this.entries.get(job.path);
    if (entry?.job === key && entry.stamps.every(([path, stamp]) => this.stampOf(path) === stamp)) {
      return entry.result;
    }
    const result = work();
    if (result.madeFrom) {
      const paths = [enginePath(), ...result.madeFrom];
      const stamps = paths.map((path): [string, string] => [path, this.stampOf(path)]);
      this.entries.set(job.path, { job: key, stamps, result });
      this.isChanged = true;
    }
    return result;
  }

  save(): void {
    if (!this.isChanged) return;
    this.isChanged = false;
    writeCacheFile(this.file, () => JSON.stringify([...this.entries].filter(([path]) => stat(path))));
  }

  private stampOf(path: string): string {
    return cached(this.stamps, path, () => {
      const entry = stat(path);
      return entry ? `${entry.size} ${entry.mtimeMs} ${entry.ctimeMs}` : "";
    });
  }
}
