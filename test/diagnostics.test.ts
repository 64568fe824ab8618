import { describe, expect, test } from "vitest";
import { compileHint, compileSource, toDDL } from "../src/index.js";
import { memoryHost } from "./support/hosts.js";

const imports = "import numpy as np, pandas as pd, pyspark.pandas as ps\n";
const marked = ({ lineText, column, endColumn }) =>
  Array.from(lineText)
    .slice(column - 1, endColumn - 1)
    .join("");

describe("a refused hint", () => {
  // The hint, the code, the text that is marked, and what to write in its place.
  test.each([
    ['DataFrame["a": Optional[int]]', "unsupported-type", "Optional[int]", "int"],
    ['DataFrame["a": float | None]', "unsupported-type", "float | None", "float"],
    ['DataFrame["a": "bigint"]', "unsupported-type", '"bigint"', "int"],
    ['DataFrame["a": "date"]', "unsupported-type", '"date"', "datetime.date"],
    ['DataFrame["a": "flaot32"]', "unsupported-type", '"flaot32"', '"float32"'],
    ['DataFrame["a": np.uint8]', "unsupported-type", "np.uint8", "np.int16"],
    ['DataFrame["a": list[np.float16]]', "unsupported-type", "np.float16", "np.float32"],
    ['DataFrame["a": np.flaot32]', "unsupported-type", "np.flaot32", "np.float32"],
    ['DataFrame["a": IntegerType()]', "unsupported-type", "IntegerType()", "np.int32"],
    ['DataFrame["a": pd.Timedelta]', "unsupported-type", "pd.Timedelta", "datetime.timedelta"],
    ['DataFrame["a": datetime]', "unsupported-type", "datetime", "datetime.datetime"],
    ['DataFrame["a": np.dtype("O")]', "unsupported-type", 'np.dtype("O")', "str"],
    ['DataFrame["😀": flot]', "undefined-name", "flot", "float"],
    ["DataFrame[List[int]]", "invalid-hint", "List[int]", "List[int],"],
    ['DataFrame["int32"]', "invalid-hint", '"int32"', '"name": "int32"'],
    ["DataFrame", "invalid-hint", "DataFrame", 'DataFrame["id": int, "score": float]'],
    ["'DataFrame[int, np.uint8]'", "unsupported-type", "np.uint8", "np.int16"],
  ])("%s says what to write, and that resolves", (hint, code, culprit, replacement) => {
    const { schema, diagnostics } = compileHint(hint);
    expect([schema, ...diagnostics.map((each) => [each.code, marked(each)])]).toEqual([
      null,
      [code, culprit],
    ]);
    expect(diagnostics[0].help).toContain(`\`${replacement}\``);
    expect(compileHint(hint.replace(culprit, replacement)).diagnostics).toEqual([]);
  });

  test("every fault of a hint is reported, and a repeated one once", () => {
    expect(
      compileHint('DataFrame["a": np.uint8, "b": int, (): str, "d": nope]').diagnostics.map(marked),
    ).toEqual(["np.uint8", "()", "nope"]);
    expect(compileHint("DataFrame[[np.uint8] * 50]").diagnostics).toHaveLength(1);
  });

  test("a type that another target takes says so", () => {
    expect(compileHint("Series[pd.Timestamp]", { target: "koalas" }).diagnostics[0].help).toMatch(
      /works on spark-4 and spark-3.5/,
    );
  });
});

test.each([
  'DataFrame["a": int, "a": str]',
  'DataFrame["id": int, "ID": str]',
  'DataFrame[("a", int), [("a", int)]]',
  'DataFrame["c1": int, None: str]',
  'DataFrame[1: int, "1": str]',
])("names that clash in %s get a warning, and a schema", (hint) => {
  const { schema, diagnostics } = compileHint(hint);
  expect(schema.fields).toHaveLength(2);
  expect(diagnostics).toMatchObject([{ code: "duplicate-name", severity: "warning" }]);
});

describe("an unknown value", () => {
  test("is marked in the hint, with the place where knowledge of it ended, in another file too", () => {
    const host = memoryHost({ "names.py": "import vendor\nNAMES = ['a']\nvendor.change(NAMES)\n" });
    const text = `${imports}from names import NAMES\ndef f(x) -> ps.DataFrame[zip(NAMES, [int])]: ...`;
    const [diagnostic] = compileSource(text, { file: "job.py", host }).diagnostics;
    expect(diagnostic).toMatchObject({
      code: "unknown-value",
      file: "job.py",
      line: 3,
      related: { file: "names.py", line: 3 },
    });
    expect([diagnostic, diagnostic.related].map(marked)).toEqual(["NAMES", "vendor.change(NAMES)"]);
  });

  test.each([
    ["from names import T", undefined, /`names`, which is not among your modules/],
    [
      "from names import T",
      {
        readFile: () => {
          throw new Error("the disk is on fire");
        },
      },
      /cannot be read: the disk is on fire/,
    ],
    ["from names import T", memoryHost({ "names.py": "T = int int" }), /a line that does not parse/],
    ["T = int\nT = (str str)", undefined, /a line that does not parse/],
    ["type T = int", undefined, /`type` alias/],
    ["T = '\\N{DEGREE SIGN}'", undefined, /escapes are not resolved/],
  ])("after %j says why", (setUp, host, message) => {
    const { functions } = compileSource(`${imports}${setUp}\ndef f(x) -> ps.DataFrame["a": T]: ...`, {
      host,
    });
    expect(functions[0].diagnostics).toMatchObject([
      { code: "unknown-value", message: expect.stringMatching(message) },
    ]);
  });
});

describe("limits", () => {
  test.each([
    "[int] * 10**10",
    "9**9**9",
    "'a' * 10**9: int",
    "[int for _ in range(10**9)]",
    "[int for a in range(9999) for b in range(9999)]",
  ])("DataFrame[%s] is refused", (subscript) => {
    expect(compileHint(`DataFrame[${subscript}]`).diagnostics).toMatchObject([{ code: "limit-exceeded" }]);
  });

  test.each([
    "def loop(n): return loop(n + 1)\nX = loop(0)",
    "def fork(n): return fork(n + 1) + fork(n + 2)\nX = fork(0)",
    "X = []\nwhile True:\n    X.append(X)\n    if input(): break",
    "import vendor\ndef again(n): return vendor.call(lambda: again(1), lambda: again(2))\nX = again(0)",
    `X = ${Array(20_000).fill("1").join(" + ")}`,
    "X = int\nfor _ in range(99): X = ps.Series[X] | dict[X, X]",
    "X = int\nfor _ in range(9999): X = list[X]",
    "X = [int]\nfor _ in range(99): X = zip(X, X)\nX = [each for each in X]",
    `X = pd${".a".repeat(20_000)}\ndef deep(x) -> X${".a".repeat(20_000)}: ...`,
    "X = [1]\nfor _ in range(99): X = X + X",
    "X = 'a'\nfor _ in range(99): X += X",
    "X = ()\nfor _ in range(99): X = (X, X)\nY = {X: X == X, 1: str(X)}",
  ])("code without end costs only the names that it touches (%#)", (code) => {
    const { functions } = compileSource(
      `${imports}${code}\ndef f(x) -> ps.DataFrame[X]: ...\ndef g(x) -> ps.DataFrame[int]: ...`,
    );
    expect(functions.map(({ schema }) => schema && toDDL(schema))).toEqual([null, "c0 BIGINT"]);
  });

  test("10,000 columns, built in a loop, are within them", () => {
    const text = `${imports}S = {}\nfor i in range(10_000):\n    S[f"x{i}"] = float\ndef f(x) -> ps.DataFrame[zip(S, S.values())]: ...`;
    expect(compileSource(text).functions[0].schema.fields).toHaveLength(10_000);
  });
});
