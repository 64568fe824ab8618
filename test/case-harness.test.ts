/** The harness of test/cases/ has to fail wherever the checker departs from a case. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCases } from "./support/cases/parse.js";
import { failuresOf } from "./support/cases/run.js";
import { root } from "./support/command.js";

const failuresIn = (text) =>
  parseCases("a.py", text).flatMap((each) => each.targets.flatMap((target) => failuresOf(each, target)));

/** The text starts on line 2. */
const failuresAfterImports = (text) =>
  failuresIn(`import numpy as np, pyspark.pandas as ps, vendor\n${text}`);

const good = "def f(x) -> ps.DataFrame[int]: ...";
const bad = "def f(x) -> ps.DataFrame[np.uint8]: ...";
const unhinted = "ps.range(3).id.apply(lambda n: n)";

test.each([
  [`${good}  # schema: c0 INT`, ["2: the schema is c0 BIGINT, not c0 INT"]],
  [`${good}  # schema: none`, ["2: the schema is c0 BIGINT, not none"]],
  ["df = ps.range(3)  # schema: id BIGINT", ["2: the schema is id BIGINT NOT NULL, not id BIGINT"]],
  ["df = vendor.load()  # schema: a INT", ["2: the schema is none", "2: unexpected error: unknown-frame"]],
  ["def f(x): ...  # schema: none", ["2: the function `f` was not compiled"]],
  [`# only: check\n${good}  # schema: c0 BIGINT`, ["3: the function `f` was not compiled"]],
  [`${good}  # error: unsupported-type`, ["2: missing error: unsupported-type"]],
  [`${good}  # finding: no-hint`, ["2: missing finding: no-hint"]],
  [bad, ["2: unexpected error: unsupported-type", "2: unexpected finding: unusable-hint"]],
  [unhinted, ["2: unexpected finding: no-hint"]],
  [`${unhinted}  # finding: risky-type`, ["2: missing", "2: unexpected"]],
  [`${unhinted}  # warning: no-hint`, ["2: missing", "2: unexpected"]],
  [`${unhinted}\npass  # finding: no-hint`, ["3: missing", "2: unexpected"]],
  [`${unhinted}  # finding: no-hint  # finding: no-hint`, ["2: missing"]],
  [`${unhinted}; ${unhinted}  # finding: no-hint`, ["2: unexpected"]],
  [`# ===\npass\n# ===\n${unhinted}`, ["5: unexpected"]],
  [`# --- b.py\nimport pyspark.pandas as ps\n${unhinted}`, ["4: unexpected"]],
  [
    `pass  # finding: no-hint\n# --- b.py\nimport pyspark.pandas as ps\n${unhinted}`,
    ["2: missing", "5: unexpected"],
  ],
  [
    "# target: spark-4 spark-3.5\ndef f(x) -> ps.DataFrame['1st': int]: ...  # schema: `1st` BIGINT",
    ["3: the schema is 1st BIGINT"],
  ],
])("%j fails", (text, starts) => {
  expect(failuresAfterImports(text)).toEqual(starts.map((start) => expect.stringContaining(`a.py:${start}`)));
});

const shuffled = "ps.range(3).sort_values('id').id.apply(lambda n: n)  # finding: no-hint";
const refused = `# only: schemas\n${bad}  # error: unsupported-type`;
const unfixable = "[ps.range(3).id.apply(lambda n: n + k) for k in (1, 2)]  # finding: no-hint";

test.each([
  [shuffled, '"Series.apply"', '"groupby.apply"'],
  [shuffled, '"on line {line}"', '"on line {line-1}"'],
  [shuffled, '"Series.apply"', 'message="Series.apply"'],
  [`${unhinted}  # finding: no-hint`, "fix=safe", "fix=unsafe"],
  [unfixable, 'fix=none reason="uses `k`"', 'fix=none reason="uses `n`"'],
  [refused, 'help="np.int16"', 'help="np.int64"'],
  [refused, 'at="np.uint8"', 'at="uint8"'],
])("%j passes with %s, and fails with %s", (text, right, wrong) => {
  expect(failuresAfterImports(`${text} ${right}`)).toEqual([]);
  expect(failuresAfterImports(`${text} ${wrong}`)).toEqual([
    expect.stringContaining("missing"),
    expect.stringContaining("unexpected"),
  ]);
});

test("an unexpected diagnostic is printed as the comment that expects it", () => {
  const comments = failuresAfterImports(bad).map((failure) => failure.replace(/^.*? unexpected /, "# "));
  expect(comments).toHaveLength(2);
  expect(failuresAfterImports([...comments, bad].join("\n"))).toEqual([]);
});

test.each([
  [`${good}  # shema: c0 INT`, "a.py:2: `# shema:` is not an expectation"],
  [`${good}  #schema: c0 INT`, "a.py:2: `# schema:` is not an expectation"],
  [`${good}  # target: koalas`, "a.py:2: `# target:` is not an expectation"],
  [`${good}\n# schema: c0 INT\n`, "no code follows"],
  ["[1]  # schema: a INT", "a.py:2: a schema belongs on"],
  [`${unhinted}  # finding: no-hint fixed`, "a.py:2: cannot read `fixed`"],
  ["# only: hints", "a.py:2: `only` cannot be `hints`"],
  ["# target: spark-9", "Unknown target"],
  ["# --- main.py", "the same path"],
])("%j is refused", (text, message) => {
  expect(() => failuresAfterImports(text)).toThrow(message);
});

test("the example in the documentation passes", () => {
  const [, example] = /```python\n([^]*?)```/.exec(readFileSync(join(root, "docs/development.md"), "utf8"));
  expect(parseCases("a.py", example)).toHaveLength(3);
  expect(failuresIn(example)).toEqual([]);
});
