import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import { decodePython } from "../../src/project/decode.js";
import { root } from "../support/command.js";
import { startCPython } from "../support/cpython.js";
import { disagreement } from "../support/trees.js";

const sparkPython = join(root, ".venvs/spark-4/bin/python");
const pathIn = (python, name) =>
  execFileSync(python, ["-c", `import sysconfig; print(sysconfig.get_path("${name}"))`], {
    encoding: "utf8",
  }).trim();

/** PYTHONS names more interpreters, separated by spaces, whose standard libraries are compared too. */
const corpora = [
  ...[sparkPython, ...(process.env.PYTHONS?.split(" ") ?? [])].map((python) => [
    pathIn(python, "stdlib"),
    python,
  ]),
  ...["pandas", "pyspark"].map((name) => [join(pathIn(sparkPython, "purelib"), name), sparkPython]),
];

test.concurrent.each(corpora)("every file in %s has CPython's tree", async (folder, python) => {
  const child = spawn(python, [join(root, "test/cpython/trees.py"), folder], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  const found = [];
  let files = 0;
  for await (const line of createInterface({ input: child.stdout })) {
    const theirs = JSON.parse(line);
    const problem = disagreement(decodePython(readFileSync(theirs.path)), theirs);
    if (problem) found.push(`${theirs.path} ${problem}`);
    files++;
  }
  console.log(`${folder}: ${files} files`);
  expect([(await closed)[0], found]).toEqual([0, []]);
  expect(files).toBeGreaterThan(300);
});

test("every file in the standard library of Python 3.14 has CPython's tree", async () => {
  const cpython = await startCPython();
  const texts = cpython
    .run(
      `
import zipfile
archive = zipfile.ZipFile(next(each for each in sys.path if each.endswith(".zip")))
[archive.read(name).decode() for name in archive.namelist() if name.endswith(".py")]`,
    )
    .toJs();
  console.log(`Python 3.14: ${texts.length} files`);
  expect(texts.flatMap((text) => disagreement(text, cpython.describe(text)) ?? [])).toEqual([]);
  expect(texts.length).toBeGreaterThan(300);
});
