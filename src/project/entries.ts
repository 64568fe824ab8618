/** Remembers what is at each path, for one run. */
import { readdirSync, type Stats } from "node:fs";
import { basename, dirname } from "node:path";
import { cached } from "../schema/cached.js";
import { unlessThrown, stat } from "./paths.js";

/** Listing a folder costs about as much as this many calls of `stat`. */
const worthListing = 8;

export class Entries {
  private readonly known = new Map<string, Stats | undefined>();
  /** This holds how often each folder was asked about, until it is listed, and from then on the names in it. */
  private readonly folders = new Map<string, number | ReadonlySet<string>>();

  at(path: string): Stats | undefined {
    return cached(this.known, path, () => (this.mayExist(path) ? stat(path) : undefined));
  }

  /** Nearly all that an import looks for is not there, which a listing tells for every name at once. */
  private mayExist(path: string): boolean {
    const [folder, name] = [dirname(path), basename(path)];
    if (!/^\w[\w.]*$/.test(name)) return true;
    if (name === "__init__.py" && !this.at(folder)) return false;
    const seen = this.folders.get(folder) ?? 0;
    if (typeof seen !== "number") return seen.has(name.toLowerCase());
    this.folders.set(folder, seen === worthListing ? (namesIn(folder) ?? seen + 1) : seen + 1);
    return true;
  }
}

/** Lists a folder's names in lower case, because some file systems ignore case. */
function namesIn(folder: string): Set<string> | undefined {
  return unlessThrown(() => new Set(readdirSync(folder).map((name) => name.toLowerCase())));
}
