/** Writes a fixed file back. */
import { accessSync, constants } from "node:fs";
import type { Change } from "./check-files.js";
import { pythonIn, readSaved, withPython } from "./python-file.js";
import { writeWhole } from "./write.js";

/** Throws, and leaves the file as it was, unless every byte outside the fixes can be kept. */
export function rewrite({ path, text, fixed }: Change): void {
  // Replacing a file takes only the right to its folder.
  accessSync(path, constants.W_OK);
  const old = readSaved(path);
  const found = pythonIn(path, old);
  // A link has led here before.
  if (found === fixed) return;
  if (found !== text) throw new Error("it has changed since it was read");
  writeWhole(path, withPython(path, old, fixed));
}
