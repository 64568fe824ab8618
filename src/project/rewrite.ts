/** Writes a fixed Python file back, in the encoding that it had. */
import { accessSync, constants, readFileSync } from "node:fs";
import type { Change } from "./check-files.js";
import { decodePython, encodeLike } from "./decode.js";
import { writeWhole } from "./write.js";

/** Throws, and leaves the file as it was, unless every byte outside the fixes can be kept. */
export function rewrite({ path, text, fixed }: Change): void {
  // Replacing a file takes only the right to its folder.
  accessSync(path, constants.W_OK);
  const old = readFileSync(path);
  if (decodePython(old) !== text) throw new Error("it has changed since it was read");
  if (!encodeLike(old, text).equals(old)) {
    throw new Error("its encoding has several forms for some characters");
  }
  const bytes = encodeLike(old, fixed);
  if (decodePython(bytes) !== fixed) throw new Error("its encoding lacks a character of a column's name");
  writeWhole(path, bytes);
}
