import { dirname, join, resolve, sep } from "node:path";
import type { Host } from "../checker/domain/host.js";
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
  const marks = new Map<string, Marks>();
  const marksOf = (folder: string): Marks => {
    const holds = (name: string): boolean => entries.at(join(folder, name)) !== undefined;
    const found = marks.get(folder) ?? {
      isPackage: holds("__init__.py"),
      isProject: projectMarks.some(holds),
      src: holds("src") ? join(folder, "src") : undefined,
    };
    marks.set(folder, found);
    return found;
  };
  return {
    readFile(path) {
      footprint.files.add(sep === "/" ? path : resolve(path));
      return entries.at(path)?.isFile() ? readPython(path) : undefined;
    },
    isFolder: (path) => entries.at(path)?.isDirectory() ?? false,
    importRoots(file) {
      const folder = dirname(file);
      const found =
        roots.get(folder) ??
        [...new Set([...configuredRoots, ...rootsFor(folder, starts, marksOf)])].map(withSlashes);
      roots.set(folder, found);
      return found;
    },
  };
}

/** What a folder holds that bears on imports. */
interface Marks {
  isPackage: boolean;
  isProject: boolean;
  src: string | undefined;
}

/**
 * First where Python looks: beside a script, or beside the outermost package of a module. Then the folders
 * that a project is run from, up to its top, and their `src`.
 */
function rootsFor(folder: string, starts: readonly string[], marksOf: (folder: string) => Marks): string[] {
  const all = ancestors(folder);
  const first = all.find((each) => !marksOf(each).isPackage) ?? folder;
  const marked = all.findIndex((each) => marksOf(each).isProject);
  const top = marked >= 0 ? marked : all.findLastIndex((each) => starts.includes(each));
  const project = all.slice(0, Math.max(0, top) + 1);
  return [first, ...project, ...project.flatMap((each) => marksOf(each).src ?? [])];
}
