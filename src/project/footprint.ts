/** What a result was made from, by absolute path, so that a watcher knows when to make it again. */
export class Footprint {
  /** Read, or looked for and not found. */
  readonly files = new Set<string>();
  /** Searched for Python files. Each of their subfolders that was searched is here too. */
  readonly folders = new Set<string>();
  /** Parquet folders, in which any change may matter. */
  readonly datasets = new Set<string>();
}
