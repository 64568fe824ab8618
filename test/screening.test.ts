import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Files, parseFile } from "../src/checker/domain/files.js";
import { compileFile } from "../src/checker/driver/compile-file.js";
import { isWhole } from "../src/checker/driver/screening/cut.js";
import { screens } from "../src/checker/driver/screening/screen.js";
import { findingsIn } from "./support/calls/checking.js";
import { root } from "./support/command.js";
import { budget } from "./support/fuzzing.js";
import { memoryHost } from "./support/hosts.js";

/** Statements that hold state, change it from afar, or read it in a hint. */
const pieces = readFileSync(join(root, "fixtures/python/screening.txt"), "utf8")
  .trimEnd()
  .replaceAll("⏎", "\0")
  .split("\n");
const imports = `import datetime, numpy as np, pandas as pd
import vendor
import pyspark.pandas as ps
from pyspark.sql import SparkSession, functions as F
`;
const idle = `def idle(a):\n${"    a = a.b(a, a)\n".repeat(60)}`;
const host = memoryHost({
  "helpers.py": "SHARED = [int]\ndef grow(): SHARED.append(str)\ndef stamp(f):\n    grow()\n    return f\n",
});

const programs = fc
  .noBias(
    fc.tuple(
      fc.boolean(),
      fc.shuffledSubarray(pieces, { maxLength: 3 }),
      fc.subarray(pieces, { minLength: 4, maxLength: 24 }),
    ),
  )
  .map(([isPostponed, anywhere, inOrder]) => {
    const lines = [...inOrder, ...anywhere].join("\n").replaceAll("\0", "\n");
    return `${isPostponed ? "from __future__ import annotations\n" : ""}${imports}${lines}\n${idle}`;
  });

const listing = (text, unscreened) => {
  const { functions, diagnostics } = compileFile(parseFile("job.py", text), new Files(host), { unscreened });
  return { functions, diagnostics };
};

test("a listing is the same without screening", () => {
  const same = (text) => void expect(listing(text, false)).toEqual(listing(text, true));
  fc.assert(fc.property(programs, same), budget(1500));
});

test("the findings are the same without screening", () => {
  const same = (text) => {
    const screened = findingsIn(text, undefined, {}, host);
    expect(screened).toEqual(findingsIn(text, undefined, { unscreened: true }, host));
  };
  fc.assert(fc.property(programs, same), budget(1500));
});

test("screening does leave a part out of most of these programs", () => {
  const files = fc.sample(programs, { seed: 1, numRuns: 100 }).map((text) => parseFile("job.py", text));
  for (const screen of Object.values(screens)) {
    const cuts = files
      .map((file) => screen(file, new Files(host), false))
      .filter((each) => typeof each !== "string");
    expect(cuts.filter((cut) => !isWhole(cut)).length).toBeGreaterThan(50);
  }
});
