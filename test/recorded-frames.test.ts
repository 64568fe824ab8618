import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileSource, toJSON } from "../src/index.js";
import { frameRecordings, targets } from "./support/recordings.js";

function compile(imports, { source, conf }, target) {
  const { variable, diagnostics } = compileSource(imports + source, { variable: "df", conf, target });
  const [problem] = diagnostics;
  return {
    json: variable?.schema ? toJSON(variable.schema) : undefined,
    dtypes: variable?.dtypes?.map(({ dtype }) => dtype),
    problem,
    isUnknown: problem?.code === "unknown-frame",
  };
}

/** Whatever we say of a program that runs has to be true of each way that it ran. */
function expectNothingFalse(ours, { answers, source }) {
  for (const theirs of answers) {
    if (ours.json && theirs.json) expect(ours.json, source).toBe(theirs.json);
    if (ours.dtypes && theirs.dtypes) expect(ours.dtypes, source).toEqual(theirs.dtypes);
  }
  // Any error but "unknown" claims that Spark fails.
  if (ours.problem && !ours.isUnknown) {
    expect(
      answers.some(({ error }) => error),
      source + ours.problem.message,
    ).toBe(true);
  }
}

/** These come from a job that fails on its data, long after the schema was settled. */
const jobFailure = /^(?:NumberFormat|DateTime|Arithmetic)Exception$/;

describe.each(targets)("%s", (target) => {
  const { imports, ofSet } = frameRecordings(target);

  test.each(ofSet("written").map((program) => [program.title, program]))("%s", (_, program) => {
    const ours = compile(imports, program, target);
    expectNothingFalse(ours, program);
    expect(ours.isUnknown, ours.problem?.message).toBe(program.unknown);
    if (program.unknown) return;
    expect(program.answers.map(({ json }) => json)).toEqual(program.answers.map(() => ours.json));
    if (program.says && !ours.json) expect(ours.problem.message).toContain(program.says);
  });

  test("a random program gets Spark's schema or error, and under 5% are unknown", () => {
    const programs = ofSet("everyday");
    let unknown = 0;
    for (const program of programs) {
      const ours = compile(imports, program, target);
      const [{ error }] = program.answers;
      expectNothingFalse(ours, program);
      if (error && !jobFailure.test(error)) expect(ours.json, program.source).toBeUndefined();
      if (ours.isUnknown) unknown++;
    }
    expect(programs.length).toBeGreaterThanOrEqual(1000);
    expect(unknown / programs.length).toBeLessThan(0.05);
  });

  test.each([
    ["after branches, views and foreign code", "hazards"],
    ["after operations on the wrong types", "muddles"],
  ])("%s, a frame is right or unknown", (_, set) => {
    const programs = ofSet(set);
    const results = programs.map((program) => compile(imports, program, target));
    for (const [index, ours] of results.entries()) expectNothingFalse(ours, programs[index]);
    expect(results.filter(({ json }) => json).length).toBeGreaterThan(programs.length / 5);
  });
});

const samples = readFileSync(new URL("../fixtures/spark/frame-samples.jsonl", import.meta.url), "utf8")
  .trimEnd()
  .split("\n")
  .map((line) => JSON.parse(line));

test.each(samples)("sample $name", (sample) => {
  const ours = compile("", sample, "spark-4");
  expect(ours.json && JSON.parse(ours.json)).toEqual(sample.schema);
  expect(ours.problem?.code).toBe(sample.error && "invalid-data");
});
