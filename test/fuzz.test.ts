/** Damaged input gets diagnostics, and nothing is thrown. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileHint, compileSource } from "../src/index.js";
import { notebookCode, parseAnySchema, parseModule } from "../src/parser/index.js";
import { Source } from "../src/schema/source.js";
import { findingsIn, fixed } from "./support/calls/checking.js";
import { callPrograms } from "./support/calls/programs.js";
import { syntaxSamples } from "./support/cpython.js";
import { budget, mutationsOf, tokensOf, vocabularyOf } from "./support/fuzzing.js";
import { notebook } from "./support/notebooks.js";
import { frameRecordings, recordings, targets } from "./support/recordings.js";
import { parsed, sqlQuestions } from "./support/sql-questions.js";

const { hints, programs } = recordings("spark-4");
const { imports, ofSet } = frameRecordings("spark-4");
const target = fc.constantFrom(...targets);
const extremes = [
  "0",
  "-1",
  "10**9",
  "1e308",
  "None",
  "[]",
  "{}",
  "()",
  "''",
  "True",
  "print",
  "__proto__",
  "constructor",
];

/** Mostly still Python: a name or a literal takes the place of another. */
function swapsOf(samples) {
  const words = vocabularyOf(samples).filter((token) => /^\w+$/.test(token));
  const word = fc.oneof(
    fc.constantFrom(...extremes),
    fc.nat(words.length - 1).map((at) => words[at]),
  );
  const swaps = fc.array(fc.tuple(fc.nat(), word, fc.boolean(), fc.nat()), { minLength: 1, maxLength: 3 });
  return fc.noBias(fc.tuple(fc.nat(samples.length - 1), swaps)).map(([sample, edits]) => {
    const tokens = samples[sample].match(/'[^'\n]*'|"[^"\n]*"|\w+|\W/g) ?? [];
    const places = tokens.flatMap((token, at) => (/^[\w'"]/.test(token) ? at : []));
    const place = (at) => places[at % places.length];
    for (const [at, other, isOwn, from] of edits) tokens[place(at)] = isOwn ? tokens[place(from)] : other;
    return tokens.join("");
  });
}

const damaged = (samples) => fc.oneof(mutationsOf(samples), { arbitrary: swapsOf(samples), weight: 4 });

test("the Python parser places every error inside the text, in a notebook too", () => {
  const magics = [
    "%",
    "%%",
    "!",
    "?",
    "%time ",
    "%%sql",
    "%run ",
    "# MAGIC ",
    "\n# COMMAND ----------\n",
    "\r",
    "\f",
  ];
  const samples = syntaxSamples();
  const texts = mutationsOf(
    samples,
    [...vocabularyOf(samples), ...magics.flatMap((each) => Array(9).fill(each))],
    4,
  );
  const check = (text, start) => {
    for (const error of parseModule(start + text).errors) {
      expect(0 <= error.start && error.start <= error.end && error.end <= start.length + text.length).toBe(
        true,
      );
    }
  };
  fc.assert(fc.property(texts, fc.constantFrom("", "# Databricks notebook source\n"), check), budget(5000));
});

test("a damaged schema is read, or refused at a place in it", () => {
  const texts = ofSet("ddl").flatMap(({ text, json, tree }) => [text, json ?? [], tree ?? []].flat());
  const check = (text, on) => {
    const read = parseAnySchema(new Source("<text>", text), { target: on });
    expect(read.type !== undefined || read.problem.at.end <= text.length).toBe(true);
  };
  fc.assert(fc.property(damaged(texts), target, check), budget(5000));
});

test("damaged SQL is read, or refused at a place in it", () => {
  const texts = sqlQuestions().map(({ text }) => text);
  const check = (text, set, on) => {
    const { tree, failure } = parsed({ set, text }, on);
    const { start, end } = tree ?? failure;
    expect(0 <= start && start <= end && end <= text.length).toBe(true);
  };
  const set = fc.constantFrom("expressions", "statements");
  fc.assert(fc.property(damaged(texts), set, target, check), budget(5000));
});

test("a damaged query gets a schema or a diagnostic", () => {
  const queries = ofSet("written").filter(({ title }) => title.startsWith("queries: queries"));
  const views = imports + queries[0].source.replace(/^df = .*/m, "");
  const texts = queries.map(({ source }) => /spark\.sql\("(.*)"\)/.exec(source)[1]);
  const check = (text, on) => {
    const source = `${views}df = spark.sql(${JSON.stringify(text)})`;
    const { variable, diagnostics } = compileSource(source, { variable: "df", target: on });
    expect(variable?.schema ?? diagnostics[0]).toBeDefined();
  };
  fc.assert(fc.property(damaged(texts), target, check), budget(3000));
});

test("a damaged notebook is read, or refused with a cause", () => {
  const saved = notebook(["x = 1\ny = 2", { cell_type: "markdown", source: "# A" }, "%%sql\nselect 1"]);
  const check = (json) => {
    try {
      expect(notebookCode(json)).toBeTypeOf("string");
    } catch (thrown) {
      expect(thrown.message).toMatch(/^(?:it|line \d+|the source of cell \d+) /);
    }
  };
  fc.assert(
    fc.property(mutationsOf([saved], [...tokensOf(saved), "null", "[]", "{}"], 4), check),
    budget(3000),
  );
});

test("a damaged hint has a schema or an error", () => {
  const check = (hint, on) => {
    const { schema, diagnostics } = compileHint(hint, { target: on });
    expect(schema === null).toBe(diagnostics.some(({ severity }) => severity === "error"));
  };
  fc.assert(fc.property(damaged(hints.map(({ hint }) => hint)), target, check), budget(3000));
});

test("each function of a damaged program has a schema or an error", () => {
  const check = (text, on) => {
    for (const { schema, diagnostics } of compileSource(text, { target: on }).functions) {
      expect(schema === null).toBe(diagnostics.some(({ severity }) => severity === "error"));
    }
  };
  fc.assert(fc.property(damaged(programs.map(({ files }) => files["main.py"])), target, check), budget(1000));
});

test("the frame of a damaged program has a schema or an error", () => {
  const sources = ["written", "everyday", "hazards", "muddles"].flatMap(ofSet).map(({ source }) => source);
  const check = (text, on) => {
    const { variable, diagnostics } = compileSource(imports + text, { variable: "df", target: on });
    expect(Boolean(variable?.schema ?? variable?.dtypes) || diagnostics.length > 0).toBe(true);
  };
  fc.assert(fc.property(damaged(sources), target, check), budget(2000));
});

test("the fixes of a damaged program settle, and add no syntax error", () => {
  const sources = callPrograms("spark-4").map(({ sources: [small] }) => small);
  const check = (text, on) => {
    const after = fixed(text, on, true, findingsIn(text, on));
    expect(parseModule(after).errors.length).toBeLessThanOrEqual(parseModule(text).errors.length);
  };
  fc.assert(fc.property(damaged(sources), target, check), budget(1000));
});
