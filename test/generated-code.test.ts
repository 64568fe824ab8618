/** Generated TypeScript, put to the compiler. Ruff, Spark and @databricks/sql have their say in the live tests. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toDDL, toJSON } from "../src/index.js";
import { awkwardFunctions, awkwardModule, awkwardSchemas } from "./support/awkward.js";
import { folderWith, hint2schema, job, write } from "./support/command.js";
import { evaluated, projectWith } from "./support/transform.js";
import { typeErrors } from "./support/type-check.js";

test.each(["json", "databricks"])(
  "with %s rows, any function or column name compiles and reads back",
  async (rows) => {
    const cwd = folderWith({
      "jobs/a.py": awkwardModule,
      'jobs/it\'s "*" 1\n.py': job(),
      "jobs/class/b*/c.py": job(),
    });
    expect(hint2schema(["generate", "jobs", "--out", "gen", "--rows", rows], { cwd }).status).toBe(0);
    write(cwd, {
      "use.ts": `import { ${awkwardFunctions.map(([, name]) => name)} } from "./jobs/a.py?schema";`,
    });
    expect(typeErrors(cwd)).toEqual([]);
    expect(typeErrors(join(cwd, "gen"), { module: 1, moduleResolution: 100 })).toEqual([]);
    const { exports } = await evaluated(readFileSync(join(cwd, "gen/a.ts"), "utf8"));
    expect(Object.fromEntries(Object.entries(exports))).toEqual(
      Object.fromEntries(
        awkwardFunctions.map(([, name], at) => [
          name,
          { ddl: toDDL(awkwardSchemas[at]), json: toJSON(awkwardSchemas[at]) },
        ]),
      ),
    );
  },
);

test("-f ts prints one module for a hint, a schema, or functions that share a name", async () => {
  const cwd = folderWith({
    "a.py": job("int") + job("bool", "g"),
    "b.py": job("str"),
    "c/b.py": job("float"),
  });
  const printed = {
    "hint.ts": hint2schema(['DataFrame["a": int]', "-f", "ts"]).stdout,
    "convert.ts": hint2schema([
      "convert",
      "a int not null comment '*/ @deprecated\\n', b struct<>, c void",
      "-f",
      "ts",
    ]).stdout,
    "one.ts": hint2schema([".", "--function", "g", "-f", "ts"], { cwd }).stdout,
    "all.ts": hint2schema([".", "-f", "ts"], { cwd }).stdout,
  };
  const ddls = async (name) =>
    Object.entries((await evaluated(printed[name])).exports)
      .map(([key, { ddl }]) => `${key}: ${ddl}`)
      .sort();
  expect(await ddls("hint.ts")).toEqual(["schema: a BIGINT"]);
  expect(await ddls("one.ts")).toEqual(["g: c0 BOOLEAN"]);
  expect(await ddls("all.ts")).toEqual([
    "a_f: c0 BIGINT",
    "b_f: c0 STRING",
    "b_f_2: c0 DOUBLE",
    "g: c0 BOOLEAN",
  ]);
  const use =
    'import type { SchemaRow } from "./convert";\nconst good: SchemaRow = { a: 1, b: {} };\nconst bad: SchemaRow = {};';
  expect(typeErrors(folderWith({ ...printed, "use.ts": use }))).toEqual([
    expect.stringMatching(/^use.ts:3: Property 'a' is missing/),
  ]);
});

test("the types of Python imports tell apart files of one name", () => {
  const cwd = folderWith({ "a/jobs.py": job('"a": int'), "b/jobs.py": job('"b": str') + job("int", "g") });
  hint2schema(["generate", "--out", "gen", "--emit", "d.ts"], { cwd });
  write(cwd, {
    "use.ts": `import type { FRow as A } from "./a/jobs.py?schema";
import { g, type FRow as B } from "./b/jobs.py?schema";
const rows: [A, B, string] = [{ a: 1 }, { b: "" }, g.ddl];
import { g as wrong } from "./a/jobs.py?schema";`,
    "b/use.ts": 'import { f, g } from "./jobs.py?schema";',
  });
  expect(typeErrors(cwd)).toEqual([expect.stringMatching(/^use.ts:4: .*no exported member 'g'/)]);
});

test("a marker type takes and gives plain values", () => {
  const text = `import type { DateOnly, Decimal, Int, SparkType } from "hint2schema";
const row: { a: Int; b: Decimal<9, 2, string>; c: DateOnly<Date | null>; d: SparkType<"VARIANT", unknown>[] } =
  { a: 1, b: "1.50", c: null, d: [1, "", { e: [] }, []] };
const plain: [number, string, Date | null] = [row.a + 1, row.b, row.c];
const wrong: Int = "1";`;
  expect(typeErrors(projectWith({ "use.ts": text }))).toEqual([expect.stringMatching(/^use.ts:5: /)]);
});
