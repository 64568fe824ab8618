/** Compares the files that there should be with those that there are, and changes nothing. */
import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { toDDL } from "../../emit/ddl.js";
import { shownPath, unlessThrown } from "../../project/paths.js";
import { unreadable } from "../../project/usage-error.js";
import { changesBetween } from "./column-changes.js";
import { heading, type OutputFile } from "./layout.js";
import { contentDigest, type Entry, type Manifest } from "./manifest.js";

export interface Step {
  /** `refuse` and `abandon` are `write` and `remove` for a file that is not, or is no longer, what we wrote. */
  action: "create" | "write" | "remove" | "refuse" | "abandon";
  path: string;
  text?: string;
  /** The columns and functions that change. */
  changes: string[];
}

export interface Plan {
  steps: Step[];
  unchanged: number;
  /** The manifest as it will be once the steps are taken. */
  manifest: Manifest;
}

/** `isKept` says which sources failed, so that what they last gave stays. */
export function planFor(
  out: string,
  wanted: readonly (OutputFile & { source: string })[],
  recorded: Manifest,
  isKept: (source: string) => boolean,
): Plan {
  const plan: Plan = { steps: [], unchanged: 0, manifest: new Map() };
  const paths = new Set(wanted.map(({ path }) => path));
  const removed = new Set<string>();
  for (const [path, entry] of recorded) {
    if (paths.has(path)) continue;
    const existing = contentAt(join(out, path));
    if (isKept(entry.source)) plan.manifest.set(path, entry);
    else if (existing !== undefined) {
      const action = isOurs(path, existing, entry) ? "remove" : "abandon";
      plan.steps.push({ action, path, changes: changesBetween(entry.schemas, []) });
      if (action === "remove") removed.add(inodeAt(join(out, path)));
    }
  }

  for (const { path, text, source, schemas } of wanted) {
    const entry: Entry = {
      source,
      digests: [contentDigest(path, text)],
      schemas: schemas.map(({ name, schema }) => [name, toDDL(schema)]),
    };
    const before = recorded.get(path);
    // Where case is ignored, the file at a new name can be the one that is removed under its old name.
    const isRenamed = !before && removed.has(inodeAt(join(out, path)));
    const existing = isRenamed ? undefined : contentAt(join(out, path));
    const action = actionFor(path, existing, text, before);
    if (action !== "refuse") plan.manifest.set(path, entry);
    else if (before) plan.manifest.set(path, before);
    if (!action) plan.unchanged++;
    else {
      // A file of one schema can be read, and that also shows what an edit did to it.
      const isSingle = /\.(?:ddl|json)$/.test(path);
      const own = isSingle && existing ? entry.schemas.map(([name]) => [name, existing] as const) : undefined;
      const old = own ?? before?.schemas ?? (action === "create" ? [] : entry.schemas);
      plan.steps.push({ action, path, text, changes: changesBetween(old, entry.schemas) });
    }
  }
  return plan;
}

function actionFor(
  path: string,
  existing: Content,
  text: string,
  before?: Entry,
): Step["action"] | undefined {
  if (existing === undefined) return "create";
  if (existing === null) return "refuse";
  if (existing === text || existing === text.replaceAll("\n", "\r\n")) return undefined;
  const isSame = contentDigest(path, existing) === contentDigest(path, text);
  return isSame || isOurs(path, existing, before) ? "write" : "refuse";
}

/** A file is ours if its first line says so, or if it is still what the manifest says that we wrote. */
function isOurs(path: string, existing: Content, entry: Entry | undefined): boolean {
  if (typeof existing !== "string") return false;
  const hasHeading = /\.(?:py|ts)$/.test(path) && existing.slice(0, heading.length + 4).includes(heading);
  return hasHeading || (entry?.digests.includes(contentDigest(path, existing)) ?? false);
}

/** Content is undefined if nothing is there, and null for a link or a folder, which we never make under a file's name. */
type Content = string | null | undefined;

function contentAt(path: string): Content {
  try {
    const entry = lstatSync(path, { throwIfNoEntry: false });
    return entry && (entry.isFile() ? readFileSync(path, "utf8") : null);
  } catch (thrown) {
    // A file is where one of its folders should be.
    if ((thrown as NodeJS.ErrnoException).code === "ENOTDIR") return null;
    throw unreadable(shownPath(path), thrown);
  }
}

function inodeAt(path: string): string {
  const entry = unlessThrown(() => lstatSync(path, { bigint: true }));
  return entry ? `${entry.dev} ${entry.ino} ${path.toLowerCase()}` : "";
}
