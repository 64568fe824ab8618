import { describe, expect, test } from "vitest";
import { folderWith, hint2schema } from "./support/command.js";
import { notebook } from "./support/notebooks.js";

const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=512" };
const run = (files, ...args) => hint2schema(args, { cwd: folderWith(files), env });
const job = (before, hint) =>
  `import pyspark.pandas as ps\n${before}\ndef f(pdf) -> ps.DataFrame[${hint}]: ...\n`;
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

describe("within a heap of 512 MB", () => {
  test.each([
    ["a long list", "", "[int] * 10**10", "100,000 items"],
    ["a tower of powers", "", "[int] * 9**9**9", "4,096 bits"],
    ["endless recursion", "def g(n): return g(n + 1)", "g(0)", "more than 24 calls"],
    [
      "an endless method",
      "class A:\n    def g(self): return self.g() + self.g()",
      "A().g()",
      "unknown-value",
    ],
    ["20,000 brackets", "", `${"[".repeat(20_000)}int${"]".repeat(20_000)}`, "200 brackets"],
    ["a long integer", `n = ${"9".repeat(5e6)}`, "[int] * n", "4300 digits"],
    ["a file of data", `a = [${"1,".repeat(2e6)}]`, "a", "1,000,000 tokens"],
    ["a file of faults", "a = $\n".repeat(1e5), "int", "5,000 syntax errors"],
    ["many large lists", lines(4000, (at) => `a${at} = list(range(99999))`), "a3999", "too many steps"],
    [
      "many large frames",
      lines(2000, (at) => `a${at} = ps.DataFrame({"a": range(99999)})`),
      "a1999.dtypes",
      "too many steps",
    ],
    [
      "many large strings",
      lines(3000, (at) => `a${at} = ("a${at}" * 200000).upper()`),
      "a2999",
      "too many steps",
    ],
  ])("%s is refused", (_, before, hint, cause) => {
    const { status, stderr } = run({ "a.py": job(before, hint) }, "a.py");
    expect([status, stderr.slice(0, 400)]).toEqual([1, expect.stringContaining(cause)]);
    expect(stderr.length).toBeLessThan(5000);
  });

  const query = (text) => `spark.range(1).createOrReplaceTempView("t")\ndf = spark.sql(${text})\n`;
  const compiled = (text) =>
    run({ "a.py": `# Databricks notebook source\n${query(text)}` }, "a.py", "--variable", "df");

  test.each([
    ["5,000 conditions", '"select id from t where " + " or ".join(["id = 1"] * 5000)'],
    ["1,000 unions", '" union all ".join(["select id from t"] * 1000)'],
    ["300 joins", '"select id from t" + " join t using (id)" * 300'],
    ["90 subqueries inside one another", '"select id from (" * 90 + "select id from t" + ")" * 90'],
  ])("SQL with %s is resolved", (_, text) => {
    expect(compiled(text).stdout).toBe("id BIGINT NOT NULL\n");
  });

  test.each([
    ["10,000 brackets", '"select " + "(" * 10000 + "1" + ")" * 10000', "200"],
    ["600,000 tokens", '"select 1" + ",1" * 300000', "500,000"],
    [
      "columns that double 40 times",
      '"with c0 as (select 1)" + "".join(f", c{n + 1} as (select * from c{n}, c{n})" for n in range(40)) + " from c40"',
      "too many steps",
    ],
  ])("SQL with %s is refused", (_, text, cause) => {
    const { status, stderr } = compiled(text);
    expect([status, stderr.slice(0, 400)]).toEqual([1, expect.stringContaining(cause)]);
  });

  test("a hint that needs no work outlives a file's allowance of steps", () => {
    const loops = "n = 0\nwhile n < 10**12: n += 1\n".repeat(300);
    expect(run({ "a.py": job(`a = int\n${loops}`, "a") }, "a.py", "--function", "f").stdout).toBe(
      "c0 BIGINT\n",
    );
  });

  test("what a module that is too large defines is unknown, and not missing", () => {
    const files = {
      "data.py": `a = [${"1,".repeat(6e5)}]\nb = int\n`,
      "a.py": job("from data import b", "b"),
    };
    expect(run(files, "a.py").stderr).toMatch(/limit-exceeded.*1,000,000 tokens/);
  });

  test.each([
    ["a.py", "#".repeat(21 << 20), [], "larger than 20 MB"],
    ["a.ddl", "a int,".repeat(6e5), ["convert"], "500,000 commas"],
    ["a.json", "[".repeat(1e5), ["convert"], "200 levels"],
    ["a.ipynb", `{"cells":${"[".repeat(1e5)}`, [], "nested too deeply"],
    [
      "a.parquet",
      Buffer.from("PAR1\x19\xfc\xff\xff\xff\xff\x07\x07\0\0\0PAR1", "latin1"),
      ["convert"],
      "damaged",
    ],
  ])("%s is refused", (name, text, command, cause) => {
    expect(run({ [name]: text }, ...command, name).stderr).toContain(cause);
  });

  test("10,000 columns compile, convert and get a fix", () => {
    const columns = Array.from({ length: 10_000 }, (_, at) => `c${at}`);
    const ddl = `${columns.map((name) => `${name} DOUBLE`).join()}\n`;
    const frame = 'frame = ps.DataFrame({f"c{i}": [1.5] for i in range(10000)})';
    const cwd = folderWith({
      "a.py": job("", columns.map((name) => `"${name}": float`).join()),
      "b.py": `import pyspark.pandas as ps\n${frame}\ndef f(pdf): return pdf * 2\nframe.pandas_on_spark.apply_batch(f)\n`,
      "a.ddl": ddl,
    });
    expect(hint2schema(["convert", "a.ddl"], { cwd, env }).stdout).toBe(ddl);
    expect(hint2schema(["check", "--fix", "b.py"], { cwd, env }).status).toBe(0);
    for (const name of ["a.py", "b.py"]) {
      expect(hint2schema([name, "--function", "f", "--no-index"], { cwd, env }).stdout).toBe(ddl);
    }
  });

  test("a notebook with 50 MB of outputs is read and fixed", () => {
    const outputs = [{ data: { "image/png": "A".repeat(25 << 20) } }, { text: Array(2e6).fill("é\n") }];
    const source = "spark.range(9).pandas_api().id.apply(lambda n: n + 1)";
    const saved = notebook([{ cell_type: "code", outputs, source }]);
    expect(saved.length).toBeGreaterThan(50e6);
    expect(run({ "a.ipynb": saved }, "check", "--fix").stdout).toMatch(/^Fixed 1 finding/);
  });
});

test("neither a huge line nor a control character reaches the terminal", () => {
  const text = job("", `"\x1b[2J\x07\x9b${"a".repeat(1e6)}": ${"b".repeat(1e6)}`);
  const { stderr } = run({ "\x1b[1m.py": text }, ".");
  expect(stderr).toContain("undefined-name");
  expect(stderr.length).toBeLessThan(3000);
  expect(stderr.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});
