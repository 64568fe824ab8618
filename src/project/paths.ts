import { type Stats, statSync } from "node:fs";
import { dirname, relative, sep } from "node:path";

/** Undefined for whatever cannot be reached: a hint, say, that is too long to be a file name. */
export function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** An absolute folder and all those around it, innermost first. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function withSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** An absolute path as a message gives it. */
export function shownPath(path: string): string {
  return withSlashes(relative(".", path) || ".");
}
