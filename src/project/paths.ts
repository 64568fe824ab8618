import { type Stats, statSync } from "node:fs";
import { dirname, relative, sep } from "node:path";

/** Returns undefined if the action throws. */
export function unlessThrown<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Returns undefined for any path that cannot be reached, such as a hint that is too long to be a file name. */
export function stat(path: string): Stats | undefined {
  return unlessThrown(() => statSync(path, { throwIfNoEntry: false }));
}

/** Lists an absolute folder and all those around it, innermost first. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function withSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** Turns an absolute path into the form in which messages give it. */
export type ShowPath = (path: string) => string;

export function shownPath(path: string): string {
  return withSlashes(relative(".", path) || ".");
}
