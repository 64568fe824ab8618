import { accessSync, constants, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Replaces a cache in one step, since another run may be reading it. Where it cannot be written, we do without. */
export function writeCacheFile(path: string, contents: () => string | Buffer): void {
  const partial = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // This check comes first, because making the contents takes time.
    accessSync(dirname(path), constants.W_OK);
    writeFileSync(partial, contents());
    renameSync(partial, path);
  } catch {
    // The next run does the work again.
  }
}
