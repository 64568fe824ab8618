import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { parseExpression, parseModule } from "../src/parser/index.js";
import { Source } from "../src/schema/source.js";
import { startCPython, syntaxSamples } from "./support/cpython.js";
import { expression, mutationsOf, vocabularyOf } from "./support/fuzzing.js";
import { disagreement } from "./support/trees.js";

const samples = syntaxSamples();
const vocabulary = vocabularyOf(samples);
const mutated = mutationsOf(samples);

describe("against CPython 3.14", () => {
  let cpython;
  beforeAll(async () => void (cpython = await startCPython()), 120_000);

  test.each(samples)("%j", (text) => {
    for (const ending of ["\n", "\r\n", "\r"]) {
      const saved = text.replaceAll("\n", ending);
      expect(disagreement(saved, cpython.describe(saved))).toBeUndefined();
    }
  });

  test("the comparison notices another tree, and another span", () => {
    expect(disagreement("a - b", cpython.describe("a + b"))).toMatch(/operator/);
    expect(disagreement("a +  b", cpython.describe("a + b"))).toMatch(/start/);
  });

  test.each([
    ["random expressions", expression, 3000],
    ["mutated programs", mutated, 10_000],
  ])(
    "%s: what CPython accepts has the same tree, and what it refuses we nearly always refuse",
    (_, texts, count) => {
      const accepted = [];
      const missed = [];
      for (const text of fc.sample(texts, { seed: 1, numRuns: count })) {
        const theirs = cpython.describe(text);
        if (theirs) accepted.push(text);
        if (theirs) expect(disagreement(text, theirs), text).toBeUndefined();
        else if (parseModule(text).errors.length === 0) missed.push(text);
      }
      expect(accepted.length).toBeGreaterThan(count / 10);
      expect(missed.length).toBeLessThan(count / 100);
    },
  );
});

describe("syntax errors", () => {
  const errorsIn = (text) =>
    parseModule(text).errors.map((error) => {
      const { line, column } = new Source("", text).locate(error);
      return `${line}:${column} ${error.message}`;
    });

  test.each([
    ["x = (1,\ny = 2", "1:5 `(` is never closed"],
    ["x = [1, 2)", "1:10 `)` does not close `[`"],
    ["x = 'abc", "1:5 this string is never closed"],
    ["x = f'{a'", "1:5 the braces of this string do not pair up: write `{{` or `}}` for a brace itself"],
    ["if a\n    pass", "1:5 expected `:`, found the end of the line"],
    ["if a:\npass", "2:1 expected an indented block, found `pass`"],
    ["x = 1\n    y = 2", "2:5 unexpected indentation"],
    ["if a:\n        b\n    c\n    d", "3:5 this indentation matches no enclosing block"],
    ["if a:\n\tb\n        c", "3:9 the indentation mixes tabs and spaces inconsistently"],
    ["'😀' + $", "1:7 unexpected character `$` (U+0024)"],
    ["f() = 1", "1:1 cannot assign to this expression"],
    ["f(a=1, b)", "1:8 a positional argument cannot follow a keyword argument"],
    ["x = 'C:\\Users'", '1:5 invalid \\U escape: a raw string (r"...") keeps backslashes'],
    ["x = 017", "1:5 an integer cannot start with 0"],
  ])("%j", (text, expected) => {
    expect(errorsIn(text)).toEqual([expected]);
  });

  test("each error is reported, in nested blocks too", () => {
    expect(
      errorsIn("a b\nclass C:\n    def f(a b):\n        c d\n    e f\ng h\n").map((each) => each[0]),
    ).toEqual(["1", "3", "4", "5", "6"]);
  });

  test("damage to one function leaves the functions before and after it", () => {
    const damage = fc.array(fc.constantFrom(...vocabulary.filter((token) => !/^[\s\\]$/.test(token))), {
      maxLength: 8,
    });
    const property = fc.property(damage, (tokens) => {
      const { body } = parseModule(
        `def first(): pass\ndef broken():\n    x = ${tokens.join(" ")}\ndef last(): pass\n`,
      );
      expect(body.map(({ name }) => name?.id)).toEqual(["first", "broken", "last"]);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test("any text gives a tree, or errors with places inside the text", () => {
    const soup = fc.array(
      fc.oneof(fc.constantFrom(...vocabulary), fc.string({ unit: "binary", maxLength: 2 })),
      { maxLength: 30 },
    );
    const property = fc.property(soup, (tokens) => {
      const text = tokens.join("");
      for (const { start, end } of [...parseModule(text).errors, parseExpression(text)]) {
        expect(0 <= start && start <= end && end <= text.length).toBe(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});

describe("depth", () => {
  test.each([
    ["(", ")"],
    ["[", "]"],
    ["f(", ")"],
    ["a[", "]"],
    ["{1:", "}"],
  ])("CPython's 200 levels of %s parse", (open, close) => {
    expect(parseModule(`${open.repeat(200)}1${close.repeat(200)}`).errors).toEqual([]);
  });

  test.each([
    ["(".repeat(20_000), /more than 200 brackets/],
    [`${"-".repeat(20_000)}1`, /nested too deeply/],
    ["f'{".repeat(1000), /never closed|do not pair up/],
  ])("deeper text is refused with a message (%#)", (text, message) => {
    expect(parseModule(text).errors[0].message).toMatch(message);
  });
});
