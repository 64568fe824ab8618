/** Which calls the transformer and the plugin replace, and what they leave. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import plugin from "../dist/rollup.js";
import transformer from "../dist/transformer.js";
import { hint, schemaOf } from "../src/index.js";
import { root, write } from "./support/command.js";
import { names } from "./support/schemas.js";
import { recordings } from "./support/recordings.js";
import { emitted, evaluated, projectWith, transformed } from "./support/transform.js";

const ways = {
  transformer: (text, name = "main.ts", files = {}, options = {}) =>
    emitted(
      projectWith({ [name]: text, ...files }),
      name,
      { allowJs: true, outDir: "out", jsx: ts.JsxEmit.React },
      options,
    ),
  plugin: (text, name = "main.ts", files = {}, options = {}) =>
    transformed(projectWith({ [name]: text, ...files }), name, text, plugin(options)),
};

const imported = 'import { hint } from "hint2schema";\n';
const call = '("DataFrame[int]")';

describe.each(Object.entries(ways))("the %s", (_, build) => {
  test.each([
    `${imported}export const s = hint${call};`,
    `import { hint as h, type Int, Long } from 'hint2schema';\nlet n: Int | Long | typeof h;\nexport const s = h${call};`,
    `import * as all from "hint2schema";\nexport const s = all.hint${call};`,
    `import * as all from "hint2schema";\nconst { hint: h } = all;\nconst again = h;\nexport const s = again${call};`,
    `import * as all from "hint2schema";\nexport const s = all?.["hint"]!${call};`,
    `import all = require("hint2schema");\nexport const s = (0, all.hint)${call};`,
    `const { hint } = require("hint2schema");\nexport const s = hint${call};`,
    `const { hint } = await import("hint2schema");\nexport const s = hint${call};`,
    `export const s = require("hint2schema").hint${call};`,
    `export const s = (() => hint${call})();\n${imported}`,
    `${imported}let s\nlet f = String\nhint${call}.ddl\nif (!f) hint${call}.ddl\nelse s = hint${call}\nexport { s }`,
    `${imported}export const s = (() => { return (() => h\\u0069nt${call})(); })();`,
    `function f() { const g = () => require("hint2schema").hint${call}; return g(); }\nexport const s = f();`,
    `${imported}const T = "int" as const, OPEN = \`DataFrame[\`;\nexport const s = hint(OPEN + \`\${T}]\`);`,
    `\ufeff// é 😀\r\n${imported}class A { static hint = hint${call}; hint() {} }\nexport const s = { hint: A.hint }.hint;`,
  ])("replaces the call and drops the import in %j", async (text) => {
    const { code, warnings } = build(text);
    const { exports, required } = await evaluated(code);
    expect([exports.s.ddl, required, warnings]).toEqual(["c0 BIGINT", [], ""]);
  });

  test.each(["main.tsx", "main.jsx", "main.js", "main.mts"])("reads %s", async (name) => {
    const view = name.endsWith("x")
      ? `export const view = () => <p title={hint${call}.ddl}>hint("x")</p>;`
      : "";
    const { code } = build(`${imported}export const s = hint${call};\n${view}`, name);
    expect(await evaluated(code, name)).toMatchObject({ exports: { s: { ddl: "c0 BIGINT" } }, required: [] });
  });

  test.each([
    'export const s = ((hint) => hint("x"))(String);',
    'export const s = (({ a: [hint] }) => hint("x"))({ a: [String] });',
    'export const s = (function () { if (1) { var hint = String; } return hint("x"); })();',
    'export const s = (() => { return hint("x"); function hint(a) { return a; } })();',
    'export const s = (function hint(a) { return a ?? hint("x"); })();',
    'export let s; try { throw String; } catch (hint) { s = hint("x"); }',
    'export let s; for (const hint of [String]) s = hint("x");',
    'export const s = new (class { v; constructor(public hint = String) { this.v = hint("x"); } })().v;',
    'namespace N { const hint = String; export const v = hint("x"); } export const s = N.v;',
    'export const s = { hint: String }.hint("x"); // hint("y")',
  ])("leaves another `hint` alone in %j", async (text) => {
    const { exports } = await evaluated(build(`${imported}export const own = hint${call};\n${text}`).code);
    expect([exports.s, exports.own.ddl]).toEqual(["x", "c0 BIGINT"]);
  });

  test("leaves the `hint` of another package alone", () => {
    expect(build('import { hint } from "other"; // "hint2schema"\nhint("x");').code).toContain('("x")');
  });

  test("keeps the import where the library is used too", async () => {
    const { code } = build(
      `import { hint, toDDL, Int } from "hint2schema";\nlet n: Int;\nexport const s = [hint${call}.ddl, toDDL("long")];`,
    );
    expect([(await evaluated(code)).exports.s, code.includes("DataFrame")]).toEqual([
      ["c0 BIGINT", "BIGINT"],
      false,
    ]);
  });

  test.each([
    [
      'export const s = ((type) => hint(`DataFrame[${type}]`))("int");',
      "2:34: warning[run-time-call]: this text",
    ],
    [
      `let text = "x";\ntext = "DataFrame[int]";\nexport const s = hint(text);`,
      "4:23: warning[run-time-call]",
    ],
    [
      `let text = "x";\n(() => { text = "DataFrame[int]"; })();\nexport const s = hint(text);`,
      "4:23: warning[run-time-call]",
    ],
    ['export const [s] = ["DataFrame[int]"].map(hint);', "2:43: warning[run-time-call]: `hint` is passed on"],
  ])("warns of %j, which then works at run time", async (text, warning) => {
    const { code, warnings } = build(imported + text);
    expect(warnings).toContain(warning);
    expect((await evaluated(code)).exports.s.ddl).toBe("c0 BIGINT");
  });

  // The fault is the name `flot`, wherever the module has it.
  test.each([
    `hint('DataFrame["a": flot]')`,
    `hint("DataFrame[\\"a\\u{1F600}\\x41\\u0042\\t\\": int, \\\n \\"😀\\": flot]")`,
    "hint(`DataFrame[\r\n  int,\r\n  flot,\r\n]`)",
    'const T = "flot";\nhint(`DataFrame[${T}]`)',
    'const T = "int";\nhint(`DataFrame[${ T }, flot]`)',
    'hint("DataFrame[int, " +\n  "flot]")',
  ])("places the fault of %j", (text) => {
    const lines = (imported + text).split("flot")[0].split("\n");
    const place = `main.ts:${lines.length}:${[...lines.at(-1)].length + 1}: error[undefined-name]`;
    expect(() => build(imported + text)).toThrow(place);
    expect(() => build(imported + text)).toThrow(/ \^{4}\n/);
  });

  test.each([
    ['hint("DataFrame[int")', /main.ts:2:\d+: error\[syntax-error\]/],
    ['hint("")', /main.ts:2:7: error/],
    ["hint()", /main.ts:2:1: error\[invalid-call\]/],
    ['hint("a");\nhint("b")', /2:7: error[^]*3:7: error/],
  ])("fails for %j", (text, message) => {
    expect(() => build(imported + text)).toThrow(message);
  });

  test("follows the config, and its own options over that", async () => {
    const text = `${imported}export const s = hint('DataFrame[("i", int), zip(raw.columns, raw.dtypes)]');`;
    const files = {
      "pyproject.toml": '[tool.hint2schema]\ntarget = "spark-3.5"\nframes = { raw = "`1st` int" }',
    };
    const ddl = async (options) =>
      (await evaluated(build(text, "main.ts", files, options).code)).exports.s.ddl;
    expect(await ddl({})).toBe("i BIGINT,1st INT");
    expect(await ddl({ target: "spark-4", index: false })).toBe("`1st` INT");
    expect(await ddl({ frames: { raw: "b double" } })).toBe("i BIGINT,b DOUBLE");
    await expect(ddl({ targt: "koalas" })).rejects.toThrow("unknown option `targt`");
    await expect(ddl({ target: "spark" })).rejects.toThrow(/^Unknown target/);
    await expect(ddl({ frames: { raw: "b doubel" } })).rejects.toThrow("error[invalid-schema]");
  });

  test("gives Spark's recorded text for each of a thousand hints", async () => {
    const answers = recordings("spark-4")
      .hints.filter(({ json, ddlParses }) => json && ddlParses)
      .slice(-1000);
    expect(answers).toHaveLength(1000);
    const { code } = build(
      `${imported}export const all = [${answers.map((each) => `hint(${JSON.stringify(each.hint)})`).join(",\n")}];`,
    );
    expect((await evaluated(code)).exports.all).toEqual(answers.map(({ ddl, json }) => ({ ddl, json })));
  });

  test("writes any column name as text", async () => {
    const all = [...fc.sample(names, { seed: 1, numRuns: 300 }), "</script>", "<!--", "\u2028"];
    const python = (name) =>
      `"${[...name].map((each) => `\\U${each.codePointAt(0).toString(16).padStart(8, "0")}`).join("")}"`;
    const calls = all.map((name) => `hint(${JSON.stringify(`DataFrame[${python(name)}: int]`)})`);
    const { exports } = await evaluated(build(`${imported}export const all = [${calls}];`).code);
    expect(exports.all.map(({ json }) => JSON.parse(json).fields[0].name)).toEqual(all);
  });
});

const barrel =
  'export * from "hint2schema";\nimport { schemaOf } from "hint2schema";\nexport const of = schemaOf;';

test("the transformer follows re-exports", async () => {
  const main = `import { hint as h, of } from "./spark";\nexport const s = [h${call}.ddl, (() => of<{ a?: string }>())().ddl];`;
  const folder = projectWith({ "spark.ts": barrel, "main.ts": main });
  expect((await evaluated(emitted(folder).code)).exports.s).toEqual(["c0 BIGINT", "a STRING"]);
  expect(emitted(folder, "spark.ts").warnings).toBe("");
});

test("the plugin reads a module with a very deep expression", () => {
  const { code } = ways.plugin(
    `${imported}export const sum = ${Array(5000).fill(1).join("+")}, s = hint${call};`,
  );
  expect(code).toContain('ddl: "c0 BIGINT"');
});

test("the plugin leaves a module that never imports us unparsed, and builds no program for a hint", () => {
  const script = `const { transform } = require(${JSON.stringify(join(root, "dist/rollup.cjs"))})();
const loaded = () => ["oxc-parser", "ts-morph"].filter((name) => Object.keys(require.cache).some((path) => path.includes(name)));
const after = (code) => (transform.handler.call({ addWatchFile() {} }, code, "/a.ts"), loaded());
console.log(JSON.stringify(JSON.parse(process.argv[1]).map(after)));`;
  const modules = [
    "not valid ( // hint2schema",
    `${imported}hint${call};`,
    'require("hint2schema").schemaOf<string>();',
  ];
  expect(
    JSON.parse(execFileSync(process.execPath, ["-e", script, JSON.stringify(modules)], { encoding: "utf8" })),
  ).toEqual([[], ["oxc-parser"], ["oxc-parser", "ts-morph"]]);
});

test("the transformer says how it is used, if it is handed over uncalled", () => {
  expect(() => ts.transpileModule("", { transformers: { before: [transformer] } })).toThrow(
    "is made by a call",
  );
});

test("the plugin warns of re-exports, which it cannot follow", () => {
  expect(ways.plugin(barrel).warnings).toMatch(
    /1:1: warning\[run-time-call\][^]*3:14: warning\[run-time-call\]: `schemaOf` is exported again/,
  );
});

test("the transformer works without a program, and after another transformer", async () => {
  const text = `import { hint, schemaOf } from "hint2schema";\nimport type { A } from "./a";\nexport const s = [hint${call}.ddl, schemaOf<A>().ddl, 1];`;
  const fileName = join(projectWith({ "a.ts": "export interface A { a?: string }" }), "main.ts");
  const other = (context) => {
    const visit = (node) =>
      ts.isNumericLiteral(node)
        ? ts.factory.createNumericLiteral(2)
        : ts.visitEachChild(node, visit, context);
    return visit;
  };
  const { outputText } = ts.transpileModule(text, {
    fileName,
    transformers: { before: [other, transformer()] },
  });
  expect(await evaluated(outputText)).toMatchObject({
    exports: { s: ["c0 BIGINT", "a STRING", 2] },
    required: [],
  });
});

test("the transformer does not answer from a program that a later one has replaced", async () => {
  const main = 'import { schemaOf } from "hint2schema";\nexport const s = schemaOf<import("./a").A>().ddl;';
  const folder = projectWith({ "main.ts": main, "a.ts": "export type A = string;" });
  const [path, options] = [join(folder, "main.ts"), { strict: true, lib: ["lib.es5.d.ts"], types: [] }];
  const first = ts.createProgram([path], options);
  write(folder, { "a.ts": "export type A = bigint;" });
  const host = ts.createCompilerHost(options);
  const getSourceFile = (name, how) =>
    name === path ? first.getSourceFile(path) : host.getSourceFile(name, how);
  const second = ts.createProgram([path], options, { ...host, getSourceFile });
  let code = "";
  second.emit(second.getSourceFile(path), (_, text) => (code = text), undefined, false, {
    before: [transformer(first)],
  });
  expect((await evaluated(code)).exports.s).toBe("BIGINT");
});

describe("after tsc has removed the types", () => {
  const compiled = async (body, target = ts.ScriptTarget.ES2022) => {
    const text = `import * as all from "hint2schema";\nconst of = all.schemaOf;\n${body}`;
    const { outputText } = ts.transpileModule(text, {
      compilerOptions: { target, module: ts.ModuleKind.CommonJS },
    });
    return (await evaluated(transformed(projectWith({ "main.ts": text }), "main.ts", outputText).code))
      .exports.s;
  };
  const fields =
    "class A { static a = of<string>(); static b = of<bigint>() }\nexport const s = [A.a.ddl, A.b.ddl];";
  const mixed =
    "class A { static a = of<string>(); b() { return of<bigint>() } }\nexport const s = [A.a.ddl, new A().b().ddl];";

  test("the plugin takes each call's type from the file", async () => {
    expect(await compiled(fields, ts.ScriptTarget.ES2020)).toEqual(["STRING", "BIGINT"]);
    expect(await compiled(mixed)).toEqual(["STRING", "BIGINT"]);
  });

  test("calls that may have changed places are an error", async () => {
    await expect(compiled(mixed, ts.ScriptTarget.ES2020)).rejects.toThrow("cannot be matched");
  });
});

describe("untransformed", () => {
  test("hint compiles at run time, and throws for a bad hint", () => {
    const { hint: text, ddl, json } = recordings("spark-4").hints.findLast(({ ddlParses }) => ddlParses);
    expect(hint(text)).toEqual({ ddl, json });
    expect(() => hint("DataFrame[flot]")).toThrow(/1:11: error\[undefined-name\]/);
    expect(() => hint(undefined)).toThrow("takes the text of a hint");
  });

  test("schemaOf says how to set up the build", () => {
    expect(() => schemaOf()).toThrow(/hint2schema\/vite[^]*ts-patch/);
  });
});
