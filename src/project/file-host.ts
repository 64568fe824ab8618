import { dirname, join, resolve } from "node:path";
import type { Host } from "../checker/host.js";
import { Entries } from "./entries.js";
import type { Footprint } from "./footprint.js";
import { ancestors, withSlashes } from "./paths.js";
import { readPython } from "./python-file.js";

const projectMarks = ["pyproject.toml", "setup.py", "setup.cfg", ".git"];

/** The user's modules on disk, by absolute path. `starts` are the folders that the command was run in and on. */
export function fileHost(
  configuredRoots: readonly string[],
  starts: readonly string[],
  footprint: Footprint,
): Host {
  const roots = new Map<string, string[]>();
  const entries = new Entries();
  const exists = (path: string): unknown => entries.at(path);
  return {
    readFile(path) {
      footprint.files.add(resolve(path));
      return entries.at(path)?.isFile() ? readPython(path) : undefined;
    },
    isFolder: (path) => entries.at(path)?.isDirectory() ?? false,
    importRoots(file) {
      const folder = dirname(file);
      const found =
        roots.get(folder) ??
        [...new Set([...configuredRoots, ...rootsFor(folder, starts, exists)])].map(withSlashes);
      roots.set(folder, found);
      return found;
    },
  };
}

/**
 * First where Python looks: beside a script, or beside the outermost package of a module. Then the folders
 * that a project is run from, up to its top, and their `src`.
 */
function rootsFor(folder: string, starts: readonly string[], exists: (path: string) => unknown): string[] {
  const all = ancestors(folder);
  const first = all.find((each) => !exists(join(each, "__init__.py"))) ?? folder;
  const marked = all.findIndex((each) => projectMarks.some((mark) => exists(join(each, mark))));
  const top = marked >= 0 ? marked : all.findLastIndex((each) => starts.includes(each));
  const project = all.slice(0, Math.max(0, top) + 1);
  return [first, ...project, ...project.map((each) => join(each, "src")).filter((each) => exists(each))];
}
