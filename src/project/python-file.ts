/** Reads the Python text out of a module or a notebook, and writes it back. */
import { accessSync, constants } from "node:fs";
import { notebookCode, withNotebookCode } from "../parser/index.js";
import { decode, decodePython, encodeLike } from "./decode.js";
import { fileLimits, readAtMost, refuseLarger, writeWhole } from "./io.js";

export const isPythonPath = (path: string): boolean => /\.(?:py|ipynb)$/i.test(path);
const isNotebookPath = (path: string): boolean => /\.ipynb$/i.test(path);

/** A file of another name, or stdin, is a notebook if it starts as one does. */
function isNotebook(path: string, bytes: Buffer): boolean {
  if (isPythonPath(path)) return isNotebookPath(path);
  const head = bytes.toString("latin1", 0, 200).replaceAll("\0", "");
  return /^[^{\w]{0,3}\s*\{\s*"(?:cells|metadata|nbformat)"\s*:/.test(head);
}

function readSaved(path: string, spare?: Buffer): Buffer {
  return readAtMost(path, isNotebookPath(path) ? fileLimits.notebook : fileLimits.text, spare);
}

export function pythonIn(path: string, bytes: Buffer): string {
  if (isNotebook(path, bytes)) return notebookCode(decode(bytes));
  refuseLarger(bytes.length, fileLimits.text);
  return decodePython(bytes);
}

/** All files share one buffer, because one for each would have V8 collect its garbage far more often. */
let spare: Buffer | undefined;

export function readPython(path: string): string {
  return pythonIn(path, readSaved(path, (spare ??= Buffer.allocUnsafe(1 << 19))));
}

/** Returns the file's bytes with other Python in them. Throws unless every other byte can be kept. */
export function withPython(path: string, old: Buffer, python: string): Buffer {
  const isJson = isNotebook(path, old);
  const before = isJson ? decode(old) : decodePython(old);
  if (!encodeLike(old, before).equals(old)) {
    throw new Error("its encoding has several forms for some characters");
  }
  const bytes = encodeLike(old, isJson ? withNotebookCode(before, python) : python);
  if (pythonIn(path, bytes) !== python) throw new Error("its encoding lacks a character of a column's name");
  return bytes;
}

/** Writes a fixed file back. It throws, and leaves the file alone, unless every byte outside the fixes can be kept. */
export function rewrite(path: string, text: string, fixed: string): void {
  // Replacing a file takes only the right to its folder.
  accessSync(path, constants.W_OK);
  const old = readSaved(path);
  const found = pythonIn(path, old);
  // The file was already fixed under another name, through a link.
  if (found === fixed) return;
  if (found !== text) throw new Error("it has changed since it was read");
  writeWhole(path, withPython(path, old, fixed));
}
