import { writeFileSync } from "node:fs";
import { load } from "./lazy.js";

/** Replaces a file in one step, keeping its mode. If that fails, the old file is as it was. */
export function writeWhole(path: string, text: string | Buffer): void {
  // The library makes one call of `write`, and on a full disk would put the part that fitted in place.
  load("write-file-atomic").sync(path, "", { tmpfileCreated: (temporary) => writeFileSync(temporary, text) });
}
