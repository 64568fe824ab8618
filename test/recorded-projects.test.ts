/** Replays the projects of test/spark/project-programs/. */
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith } from "./support/command.js";
import { compileProject, decoded } from "./support/projects.js";
import { recordsIn, targets } from "./support/recordings.js";

const sets = readdirSync(new URL("../fixtures/spark/projects", import.meta.url)).map((name) =>
  name.replace(".jsonl", ""),
);

function projectsOf(set: string, target: string) {
  const [first, ...records] = recordsIn(`projects/${set}`, target);
  let files;
  return records.map((record) => {
    if (record.files) files = decoded({ ...record.files, ...record.made });
    return [`${set}: ${record.title}`, { ...files, "job.py": first.imports + record.source }, record];
  });
}

describe.each(targets)("%s", (target) => {
  test.for(sets.flatMap((set) => projectsOf(set, target)))("%s", ([, files, theirs]) => {
    const ours = compileProject(folderWith(files), target);
    const message = ours.problem?.message;
    // Where Spark raises, we may say so or call the frame unknown.
    if (!theirs.error || theirs.unknown) expect(ours.isUnknown, message).toBe(theirs.unknown);
    if (theirs.says && !ours.json) expect(`${message} ${ours.problem?.help}`).toContain(theirs.says);
    if (!theirs.unknown) expect(ours.json, message).toBe(theirs.json);
    if (ours.dtypes && theirs.dtypes) expect(ours.dtypes).toEqual(theirs.dtypes);
  });
});
