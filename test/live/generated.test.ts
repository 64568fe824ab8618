import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toJSON } from "../../src/index.js";
import { awkwardFunctions, awkwardModule, awkwardSchemas } from "../support/awkward.js";
import { folderWith, hint2schema, job, root } from "../support/command.js";
import { env, install, tool } from "../support/consumers.js";
import { ask, programOf, targets } from "../support/spark.js";
import { emitted, evaluated, projectWith } from "../support/transform.js";
import { declarations, typeCases } from "../support/type-cases.js";

const every = `import datetime, decimal, numpy as np, pandas as pd, LIBRARY as ps
def every(pdf) -> pd.DataFrame["id": int, "unit price": float, "it's \\"*/": str, "n": np.int32, "day": datetime.date, "tags": list[str]]:
    row = {"id": 1, "unit price": 2.5, "it's \\"*/": "x", "n": 3, "day": datetime.date(2026, 3, 2), "tags": ["a"]}
    return pd.DataFrame([row])
`;

test.each(targets)(
  "%s takes the generated constants in applyInPandas, mapInPandas and read.schema",
  (target) => {
    const library = target === "koalas" ? "databricks.koalas" : "pyspark.pandas";
    const cwd = folderWith({ "job.py": every.replace("LIBRARY", library) });
    // The awkward functions have types that Koalas lacks.
    const awkward = target === "koalas" ? [] : awkwardFunctions;
    const input = folderWith({
      "job.py": readFileSync(join(cwd, "job.py"), "utf8") + (awkward.length ? awkwardModule : ""),
    });
    expect(hint2schema(["generate", input, "--out", cwd, "-f", "python", "--target", target]).status).toBe(0);

    const prefixes = JSON.stringify(awkward.map(([, , prefix]) => prefix));
    const { hint, uses, schemas } = ask(target, "use_generated.py", [target, cwd], prefixes);
    const row = '{"id":1,"unit price":2.5,"it\'s \\"*/":"x","n":3,"day":"2026-03-02","tags":["a"]}';
    expect(uses).toEqual(Array(6).fill({ json: hint, rows: [row] }));
    expect(schemas).toEqual(awkward.map((_, at) => Array(2).fill(toJSON(awkwardSchemas[at]))));
  },
);

test("generated Python passes Ruff", () => {
  execFileSync("python3", [join(root, "test/spark/run.py"), "setup", "tools"]);
  // No layout could fit the longest name on a line.
  const module = awkwardModule.replace(/^def a{300}.*$/m, "");
  const series = "import pandas as pd\ndef f(s) -> pd.Series[float]: ...";
  const cwd = folderWith({
    "jobs/a.py": module,
    "jobs/My Jobs/B-1.py": job('("i", int), [int]'),
    "jobs/c.py": series,
    "gen/__init__.py": "",
  });
  expect(hint2schema(["generate", "jobs", "--out", "gen", "-f", "python"], { cwd }).status).toBe(0);
  for (const command of [
    "check",
    "check --select E,F,W,I,B,UP,SIM,N,Q,ISC,D,ANN,RUF100,ERA --ignore D104,D203,D213 --line-length 79",
    "format --check",
    "format --check --line-length 200",
  ]) {
    const { status, stdout } = spawnSync(
      programOf("tools", "ruff"),
      [...command.split(" "), "--isolated", "--no-cache", "gen"],
      { cwd, encoding: "utf8" },
    );
    expect(status, `${command}\n${stdout}`).toBe(0);
  }
});

test("Spark reads what schemaOf gives, and writes the same DDL for its JSON", async () => {
  const calls = typeCases.map(([type]) => `schemaOf<${type}>()`);
  const folder = projectWith({
    ...declarations,
    "main.ts": `${declarations["main.ts"]}export const all = [${calls}];`,
  });
  const { all } = (await evaluated(emitted(folder).code)).exports;
  const answers = ask(
    "spark-4",
    "read_back.py",
    ["spark-4"],
    JSON.stringify(all.map((each) => ({ ...each, python: "NullType()" }))),
  );
  expect(answers.map(({ ddl, json }) => ({ ddl, json }))).toEqual(all);
  expect(answers.map(({ ddl }) => ddl)).toEqual(typeCases.map(([, ddl]) => ddl));
  expect(answers.filter(({ fromDdl }) => !fromDdl)).toEqual([]);
});

test("the example's job runs on Spark, and its consumer builds and prints what its README shows", () => {
  const cwd = folderWith();
  cpSync(join(root, "examples/scores"), cwd, {
    recursive: true,
    filter: (path) => !/scores.(?:node_modules|dist|package-lock)/.test(path),
  });
  install(cwd);
  expect(tool(cwd, "npm run build")).toMatchObject({ status: 0 });
  const python = programOf("spark-4");
  const settings =
    "--master local[1] --conf spark.ui.enabled=false --conf spark.driver.bindAddress=127.0.0.1 pyspark-shell";
  const spark = {
    ...env,
    SPARK_LOCAL_IP: "127.0.0.1",
    PYSPARK_PYTHON: python,
    PYSPARK_SUBMIT_ARGS: settings,
  };
  const rows = execFileSync(python, ["jobs/scores.py"], { cwd, env: spark, encoding: "utf8", stdio: "pipe" });
  const [, shown] = readFileSync(join(cwd, "README.md"), "utf8").match(/```text\n([^]*?)```/);
  expect(tool(cwd, "node dist/report.js", rows)).toEqual({ status: 0, output: shown });
});
