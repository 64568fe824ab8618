/** How the compiler reaches the user's other modules. It has no file access of its own. */
export interface Host {
  /** The text of a file, or undefined if there is none. Paths use `/`. Throw if it exists and cannot be read. */
  readFile(path: string): string | undefined;
  /** Needed only to find packages that have no `__init__.py`. */
  isFolder?(path: string): boolean;
  /** The folders that an absolute import in this file searches, in order. The default is the file's own folder. */
  importRoots?(file: string): readonly string[];
}
