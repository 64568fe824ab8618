import type { DataAnswer, DataRequest } from "./data.js";

/** How the compiler reaches the user's other modules. It has no file access of its own. */
export interface Host {
  /** Returns a file's text, or undefined if there is none. Paths use `/`. It should throw if the file cannot be read. */
  readFile(path: string): string | undefined;
  /** This is needed only to find packages that have no `__init__.py`. */
  isFolder?(path: string): boolean;
  /** The folders that an absolute import in this file searches, in order. The default is the file's own folder. */
  importRoots?(file: string): readonly string[];
}

/** The host of the command and the plugins, which knows more of a project than its modules. */
export interface ProjectHost extends Host {
  /** Says what a reader makes of data files. */
  readData?(request: DataRequest): DataAnswer;
}
