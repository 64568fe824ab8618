/** Takes the steps of a plan. A reader sees each file whole, in its old state or its new one. */
import { mkdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeWhole } from "../../project/io.js";
import { shownPath } from "../../project/paths.js";
import { unwritable } from "../../project/usage-error.js";
import { type Manifest, manifestName, manifestText } from "./manifest.js";
import type { Plan } from "./plan.js";

export function apply(out: string, { steps, manifest }: Plan, recorded: Manifest): void {
  let saved = manifestText(recorded);
  const save = (next: Manifest): void => {
    const text = manifestText(next);
    if (text !== saved) change(join(out, manifestName), next.size > 0 ? text : undefined);
    saved = text;
  };
  const removals = steps.filter(({ action }) => action === "remove");
  const writes = steps.filter(({ action }) => action === "create" || action === "write");

  // The manifest first records both versions of each file, in case the run ends between two steps.
  const both = new Map(recorded);
  for (const { path } of writes) {
    const [before, after] = [recorded.get(path), manifest.get(path)];
    if (!after) continue;
    const digests = [...new Set([...(before?.digests ?? []), ...after.digests])];
    both.set(path, { ...(before ?? after), digests });
  }
  save(both);
  for (const { path } of removals) change(join(out, path), undefined);
  for (const { path, text } of writes) change(join(out, path), text);
  for (const { path } of removals) removeIfEmpty(out, dirname(path));
  save(manifest);
}

/** Writes the text to the file, or removes the file if there is no text. */
function change(path: string, text: string | undefined): void {
  try {
    if (text === undefined) return rmSync(path, { force: true });
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, text);
  } catch (thrown) {
    throw unwritable(shownPath(path), thrown);
  }
}

function removeIfEmpty(out: string, folder: string): void {
  try {
    for (let each = folder; each !== "."; each = dirname(each)) rmdirSync(join(out, each));
  } catch {
    // The folder is not empty, and so neither are the folders around it.
  }
}
