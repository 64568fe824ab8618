import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  compileHint,
  compileSource,
  toDDL,
  toHint,
  toJSON,
  toPython,
  toSimpleString,
  toTree,
} from "../../src/index.js";
import { hint2schema, root } from "../support/command.js";
import { recordings } from "../support/recordings.js";
import { hintableSchemas, schemas } from "../support/schemas.js";
import { ask, targets } from "../support/spark.js";

test.each(targets)(
  "%s reads our DDL, JSON and Python back as the same schema, for any column name",
  (target) => {
    const unparsed = recordings(target).hints.filter(({ ddlParses }) => ddlParses === false);
    const all = [
      ...fc.sample(schemas, { seed: 1, numRuns: 2000 }),
      ...unparsed.map(({ hint }) => compileHint(hint, { target }).schema),
    ];
    const written = all.map((schema) => ({
      ddl: toDDL(schema, { target }),
      json: toJSON(schema),
      python: toPython(schema),
    }));
    const answers = ask(target, "read_back.py", [target], JSON.stringify(written));
    expect(answers).toHaveLength(all.length);
    for (const [index, schema] of all.entries()) {
      const { ddl, json } = written[index];
      const own = {
        tree: toTree(schema),
        simple: toSimpleString(schema),
        ...(answers[index].ddlParses && { ddl }),
      };
      expect(answers[index]).toMatchObject({ json, fromDdl: json, fromPython: json, ...own });
    }
  },
);

test("the example job runs on Spark, which gives its functions the schemas that we print", () => {
  const folder = join(root, "examples/orders");
  const names = ["price", "summarise", "trends", "band"];
  const theirs = ask("spark-4", "run_example.py", [folder, ...names]);
  const lines = hint2schema([folder]).stdout.trimEnd().split("\n");
  expect(lines.map((line) => line.replace(/^.*?:\d+: /, ""))).toEqual(
    names.map((name) => `${name}: ${theirs[name]}`),
  );
});

test.each(targets)("%s resolves the hints that we write to the schemas that they came from", (target) => {
  const all = fc.sample(hintableSchemas, { seed: 1, numRuns: 500 }).flatMap((schema, position) => {
    const levels = target === "koalas" ? 0 : position % schema.fields.length;
    const index = schema.fields.slice(0, levels).map(({ name }) => name);
    return target === "koalas" && toJSON(schema).includes("interval day") ? [] : { schema, index };
  });
  const hints = all.map(({ schema, index }) => toHint(schema, { target, index }));
  expect(ask(target, "resolve_hints.py", [target], JSON.stringify(hints))).toEqual(
    all.map(({ schema, index }) => ({ json: toJSON(schema), index })),
  );
});

test.each(targets.filter((target) => target !== "koalas"))(
  "every hint in the docstrings of %s agrees",
  (target) => {
    const examples = ask(target, "docstrings.py", [target]);
    expect(examples.length).toBeGreaterThan(40);
    for (const { title, source, function: name, answer } of examples) {
      const { kind, schema, index } = compileSource(source, { function: name, target }).functions.at(-1);
      expect(schema ? { kind, json: toJSON(schema), index } : { error: true }, `${title}\n${source}`).toEqual(
        answer,
      );
    }
  },
);
