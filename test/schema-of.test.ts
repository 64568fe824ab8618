import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import plugin from "../dist/rollup.js";
import { write } from "./support/command.js";
import { declarations, typeCases } from "./support/type-cases.js";
import { emitted, evaluated, projectWith, transformed } from "./support/transform.js";

const moduleFor = (types, before = "") =>
  `${declarations["main.ts"]}${before}\nexport const all = [${types.map((type) => `schemaOf<${type}>()`).join(",\n")}];`;
const projectFor = (types, before = "", files = {}) =>
  projectWith({ ...declarations, "main.ts": moduleFor(types, before), ...files });
const byPlugin = (folder, instance = plugin(), name = "main.ts") =>
  transformed(folder, name, readFileSync(join(folder, name), "utf8"), instance);
const ddlsOf = async ({ code }) => (await evaluated(code)).exports.all.map(({ ddl }) => ddl);

test.each([
  ["the transformer", (folder) => emitted(folder)],
  [
    "the transformer, in a project without strictNullChecks",
    (folder) => emitted(folder, "main.ts", { strict: false }),
  ],
  [
    "the transformer, with exactOptionalPropertyTypes",
    (folder) => emitted(folder, "main.ts", { exactOptionalPropertyTypes: true }),
  ],
  ["the plugin", byPlugin],
])("%s gives each type its schema", async (_, build) => {
  const ddls = await ddlsOf(build(projectFor(typeCases.map(([type]) => type))));
  expect(typeCases.map(([type], at) => [type, ddls[at]])).toEqual(typeCases);
});

test("the JSON says which elements and values may be null", async () => {
  const { code } = emitted(
    projectFor(["string[]", "(string | undefined)[]", "Map<Int, Date>", "Partial<Record<string, Date>>"]),
  );
  expect((await evaluated(code)).exports.all.map(({ json }) => JSON.parse(json))).toEqual([
    { type: "array", elementType: "string", containsNull: false },
    { type: "array", elementType: "string", containsNull: true },
    { type: "map", keyType: "integer", valueType: "timestamp", valueContainsNull: false },
    { type: "map", keyType: "string", valueType: "timestamp", valueContainsNull: true },
  ]);
});

test("the order of columns does not depend on what the checker met before", async () => {
  const types = [
    'Record<"zz" | "yy", string>',
    'Omit<{ zz: string; xx: string; yy: string }, "xx">',
    '{ [K in "zz" | "yy" as `${K}`]: string }',
  ];
  const ddls = await ddlsOf(emitted(projectFor(['"yy" | "xx" | "zz"', ...types])));
  expect(ddls.slice(1)).toEqual(types.map(() => "zz STRING NOT NULL,yy STRING NOT NULL"));
});

test.each([
  ["{ a: { b: any[] } }", "`a.b[]` is `any`"],
  ['{ "a b": unknown }', '`["a b"]` is `unknown`'],
  ["{ a: never[] }", "`a[]` is `never`"],
  ["{ a: string | number }", "`a` is `string | number`, and a column has one type"],
  ["{ a: Int | number }", "`a` is"],
  ["{ a: [string, number] }", "`a[]` is `string | number`"],
  ["{ a: { b: string } | { c: string } }", "`a` is"],
  ["{ a: Record<string, () => void> }", "`a[key]` is `() => void`, which Spark cannot hold"],
  ["{ a(): void }", "`a` is `() => void`"],
  ["{ a: Set<string> }", "use an array"],
  ["{ a: Promise<string>; b: RegExp; c: symbol; d: Float32Array }", /`a` is[^]*`b` is[^]*`c` is[^]*`d` is/],
  ["{ a: object }", "`a` is `object`"],
  ["{ a: {} }", "`a` is `{}`, which names no properties"],
  ["{ a: Map<string | null, string> }", "`keyof a` may be null"],
  ["{ a: string; [key: string]: string }", "neither a map nor a struct"],
  ["{ a: Decimal<50, 2> }", '`a` is marked as "DECIMAL(50,2)"'],
  ["{ a: Decimal<number, 2> }", "`a` is marked as"],
  ["{ a: Missing }", "`a` has a type that is not found"],
  ["Tree", "`Tree.children[]` is `Tree` again", "interface Tree { children: Tree[] }"],
  ["A", "`A.b.a` is `A` again", "type A = { b?: B }; type B = { a: A | null }"],
  ["Json", "is `Json[]` again", "type Json = string | Json[]"],
  ["Grows<string>", "error[limit-exceeded]", "interface Grows<T> { a: Grows<T[]>; b: Grows<{ b: T }> }"],
  [
    "T9",
    "is past 200000 parts",
    `type T0 = string;${[1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => `type T${n} = Record<"a" | "b" | "c" | "d" | "e", T${n - 1}>;`).join("")}`,
  ],
  [
    'Omit<A, "b">',
    "this base is not found",
    'import type { Gone } from "./gone";\ninterface A extends Gone { a: string; b: string }',
  ],
  [
    "string",
    "`a` is `T`, which depends on a type parameter",
    "function of<T>() { return schemaOf<{ a: T }>(); }",
  ],
  ["string", "error[invalid-call]", "schemaOf();"],
  ["string", "error[invalid-call]", "schemaOf({ a: 1 });"],
])("%s is a build error: %s", (type, message, before = "") => {
  expect(() => emitted(projectFor([type], before))).toThrow(message);
});

test("an error shows the property's declaration in its own file", () => {
  const folder = projectFor(['import("./bad").Bad'], "", {
    "bad.ts": "export interface Bad {\n  a: any;\n}",
  });
  expect(() => emitted(folder)).toThrow(/bad.ts:2:3: note: it is declared here/);
});

test("a type that the target lacks is an error", () => {
  expect(() => emitted(projectFor(["{ a: TimestampNtz }"]), "main.ts", {}, { target: "koalas" })).toThrow(
    "`a` is marked as",
  );
});

describe("the plugin's own program", () => {
  const main =
    'import { schemaOf } from "hint2schema";\nimport type { A } from "@/a";\nexport const all = [schemaOf<A & Shared>()];';
  const files = {
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    "tsconfig.app.json":
      '\ufeff{ // comment\n "compilerOptions": { "strict": false, "lib": ["es2023"], "paths": { "@/*": ["./src/*"] }, "later": 1, }, "include": ["src"] }',
    "src/main.ts": main,
    "src/a.ts": "export interface A { a: string | null }",
    "src/more.ts": 'export {};\ndeclare module "./a" { interface A { more?: Date } }',
    "src/globals.d.ts": "interface Shared { shared?: bigint }",
    "src/unrelated.ts": "export const b = 1;",
  };

  test("follows references, paths, globals and augmentations, and watches them", async () => {
    const folder = projectWith(files);
    const result = byPlugin(folder, plugin(), "src/main.ts");
    expect(await ddlsOf(result)).toEqual(["a STRING,more TIMESTAMP,shared BIGINT"]);
    const watched = result.watched
      .filter((path) => path.startsWith(folder))
      .map((path) => path.slice(folder.length + 1));
    expect(watched.sort()).toEqual(["src/a.ts", "src/globals.d.ts", "src/more.ts", "tsconfig.app.json"]);
  });

  test("refuses a type whose file does not parse, and recovers", async () => {
    const folder = projectWith({ ...files, "src/a.ts": "export interface A { a: string, ) b: string }" });
    const instance = plugin();
    expect(() => byPlugin(folder, instance, "src/main.ts")).toThrow(/a.ts:1:\d+: note: this does not parse/);
    write(folder, { "src/a.ts": "export interface A { b?: string }" });
    instance.watchChange();
    expect(await ddlsOf(byPlugin(folder, instance, "src/main.ts"))).toEqual([
      "b STRING,more TIMESTAMP,shared BIGINT",
    ]);
  });

  test("names a tsconfig.json that cannot be used", () => {
    const folder = projectWith({ ...files, "tsconfig.json": '{ "extends": "./gone.json" }' });
    expect(() => byPlugin(folder, plugin(), "src/main.ts")).toThrow(/tsconfig.json: .*gone.json/);
  });
});
