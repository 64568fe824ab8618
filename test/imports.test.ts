import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileSource } from "../src/index.js";
import { importsIn, parseModule, walk } from "../src/parser/index.js";
import { folderWith, hint2schema } from "./support/command.js";
import { budget, mutationsOf } from "./support/fuzzing.js";
import { memoryHost } from "./support/hosts.js";

describe("the imports that are listed from text", () => {
  const samples = [
    "import a, b.c as d\nfrom e.f import g as h, i\n",
    "from . import a\nfrom ..b import *\nfrom ... import c\nfrom .. . d import e\n",
    "from.a import(b)\nfrom .import c\nimport d . e\n",
    "from a import (  # (see b)\n    c,  # d, e\n    f as g,\n)\n",
    "from \\\n a \\\n import \\\n b, \\\r\n c\r\nimport d\rimport e\n",
    "if x: import a; from b import c\ndef f():\n\ttry: import d\n\tfinally: pass\n",
    "import é, ｆull\nfrom données import importé as imported\n",
    "import from_, important\nfrom imports import reimport\nfromage = 1; import a  # import b\n",
  ];
  const spelled = ({ level, names }) => ".".repeat(level) + names.join(".");

  function inTree(text) {
    const found = [];
    walk(parseModule(text).body, (node) => {
      if (node.kind !== "Import" && node.kind !== "ImportFrom") return;
      const from = node.kind === "Import" ? "" : ".".repeat(node.level) + (node.module && `${node.module}.`);
      found.push(...node.names.map(({ name }) => from + name));
    });
    return found;
  }

  test.each(samples)("are those of the tree: %j", (text) => {
    expect(parseModule(text).errors).toEqual([]);
    expect(importsIn(text).map(spelled)).toEqual(inTree(text));
  });

  test("include those of the tree, whatever is done to the text", () => {
    const includes = (text) =>
      void expect(importsIn(text).map(spelled)).toEqual(expect.arrayContaining(inTree(text)));
    fc.assert(fc.property(mutationsOf(samples), includes), budget(10_000));
  });
});

describe.each(["types", "calendar"])("a module named %s, as one of the standard library is", (name) => {
  const job = (module) =>
    `import pyspark.pandas as ps\nfrom ${module} import KEY\ndef f(pdf) -> ps.DataFrame["id": KEY]: ...\n`;

  describe.each([
    ["is not imported by that name from inside its package", name, true, false],
    ["is imported by a relative name", `.${name}`, true, true],
    ["is imported by its full name", `pkg.${name}`, true, true],
    ["is imported by that name from a script beside it", name, false, true],
  ])("%s", (_, module, isPackage, isFound) => {
    const files = {
      ...(isPackage && { "pkg/__init__.py": "" }),
      [`pkg/${name}.py`]: "KEY = int\n",
      "pkg/job.py": job(module),
    };

    test("by the command", () => {
      const { status, stdout } = hint2schema(["pkg/job.py", "--function", "f"], { cwd: folderWith(files) });
      expect([status, stdout]).toEqual(isFound ? [0, "id BIGINT\n"] : [1, ""]);
    });

    test("by the library", () => {
      const host = { ...memoryHost(files), importRoots: () => ["pkg", "."] };
      const [{ schema }] = compileSource(job(module), { file: "pkg/job.py", host }).functions;
      expect(schema && schema.fields[0].type).toBe(isFound ? "long" : null);
    });
  });
});

test("a module of a package whose name is not of the standard library is found beside a file", () => {
  const job =
    'import pyspark.pandas as ps\nfrom keys import KEY\ndef f(pdf) -> ps.DataFrame["id": KEY]: ...\n';
  const cwd = folderWith({ "pkg/__init__.py": "", "pkg/keys.py": "KEY = int\n", "pkg/job.py": job });
  expect(hint2schema(["pkg/job.py", "--function", "f"], { cwd }).stdout).toBe("id BIGINT\n");
});
