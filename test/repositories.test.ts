/** Files and folders as people keep them. */
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { folderWith, hint2schema, job, launcher, root, write } from "./support/command.js";

const marked = (encoding) => (text) => iconv.encode(text, encoding, { addBOM: true });
const ending = (end) => (text) => text.replaceAll("\n", end);
const anyText = {
  "UTF-8 with a mark": marked("utf8"),
  "UTF-16LE": marked("utf16le"),
  "UTF-16BE with CRLF": (text) => marked("utf16be")(ending("\r\n")(text)),
  CRLF: ending("\r\n"),
  CR: ending("\r"),
  tabs: (text) => text.replaceAll("    ", "\t"),
};
const python = {
  ...anyText,
  "a coding cookie": (text) => iconv.encode(text.replace("# job", "# -*- coding: cp1252 -*-"), "cp1252"),
  "form feeds": (text) => text.replace("\nps.", "\n\f\nps."),
};

const before = `# job
import pyspark.pandas as ps
def größe(n):
    return n * 2
ps.range(9).id.apply(größe)
def f(pdf) -> ps.DataFrame["größe": int]: ...
`;
const ddl = "`größe` BIGINT\n";

describe.each(Object.entries(python))("Python saved with %s", (_, saved) => {
  const name = "my jobs/Größe.PY";

  test("compiles and generates as a clean file does", () => {
    const cwd = folderWith({ [name]: saved(before) });
    expect(hint2schema([".", "--function", "f"], { cwd })).toEqual({ status: 0, stdout: ddl, stderr: "" });
    const { stdout } = hint2schema(["generate", ".", "--out", "out", "--emit", "ddl"], { cwd });
    const [, written] = /^(.*\.f\.\w+|.*\/f\.\w+): created$/m.exec(stdout);
    expect(readFileSync(join(cwd, written), "utf8")).toContain(ddl);
  });

  test("is fixed, and stays as it was saved", () => {
    const cwd = folderWith({ [name]: saved(before) });
    expect(hint2schema(["check", "--fix"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, name))).toEqual(Buffer.from(saved(before.replace("(n):", "(n) -> int:"))));
  });
});

test.each(Object.entries(anyText))("config, DDL and JSON saved with %s", (_, saved) => {
  const json =
    '{"type": "struct",\n    "fields": [{"name": "größe", "type": "long", "nullable": true, "metadata": {}}]}';
  const cwd = folderWith({
    "a/pyproject.toml": saved('[tool.hint2schema]\n    format = "simple"\n'),
    "b/package.json": saved('{\n    "hint2schema": { "format": "simple" }\n}\n'),
    "A B.DDL": saved("-- a table\n    `größe` bigint\n"),
    "A B.JSON": saved(json),
  });
  for (const name of ["A B.DDL", "A B.JSON"]) {
    expect(hint2schema(["convert", name], { cwd }).stdout).toBe(ddl);
  }
  for (const folder of ["a", "b"]) {
    expect(hint2schema(["DataFrame[int]"], { cwd: join(cwd, folder) }).stdout).toBe("struct<c0:bigint>\n");
  }
});

test.each([
  '-> DataFrame["größe": int]',
  '->ps.DataFrame["größe": int]:',
  'DataFrame["größe": int] :  # the result',
  "DataFrame[“größe”: int]",
  " -> DataFrame[‘größe’:\u00a0int]:\n",
  "-> “DataFrame[‘größe’: int]”:",
])("a hint pasted as %j", (hint) => {
  expect(hint2schema([hint])).toEqual({ status: 0, stdout: ddl, stderr: "" });
  expect(hint2schema(["-"], { input: hint }).stdout).toBe(ddl);
});

test("curly quotes inside a name are part of it", () => {
  expect(hint2schema(['-> DataFrame["it’s": int]:']).stdout).toBe("`it’s` BIGINT\n");
});

test("a src layout with re-exports, a cycle, a loop of links and files that cannot be read", () => {
  const cwd = folderWith({
    "pyproject.toml": "",
    "src/shop/__init__.py": "from .core import *\n",
    "src/shop/core/__init__.py": "from .types import KEY as KEY\nfrom .. import jobs\n",
    "src/shop/core/types.py": "import shop.jobs\nKEY = str\ndef double(n): return n * 2\n",
    "src/shop/jobs.py": `from .core.types import KEY\n${job("KEY")}`,
    "tests/use.py": `from shop import KEY\nfrom shop.core.types import double\n${job("KEY, int")}ps.range(9).id.apply(double)\n`,
    "a_old.py": 'import pyspark\nprint "starting"\nexec "a = 1"\n',
    "b_binary.py": Buffer.from([0xff, 0, 1]),
  });
  symlinkSync("..", join(cwd, "src/up"));
  symlinkSync("self.py", join(cwd, "self.py"));
  symlinkSync("src/shop/core/types.py", join(cwd, "twice.py"));
  const { status, stdout, stderr } = hint2schema(["."], { cwd });
  expect([status, stdout]).toEqual([
    2,
    "src/shop/jobs.py:3: f: c0 STRING\ntests/use.py:4: f: c0 STRING,c1 BIGINT\n",
  ]);
  expect(stderr).toMatch(/^a_old\.py:2:\d+: error\[syntax-error\].*Python 2[^]*cannot read b_binary\.py/);
  expect(hint2schema(["check", "--fix"], { cwd }).stdout).toContain("Fixed 1 finding in 1 file.");
  expect(readFileSync(join(cwd, "twice.py"), "utf8")).toContain("def double(n) -> int:");
});

test.each(["writeFileSync", "renameSync"])("a fix that is killed in %s leaves each file whole", (step) => {
  const killer = `const fs = require("node:fs"), real = fs.${step};
    let calls = 0;
    fs.${step} = (path, data, ...rest) => {
      if (++calls < 2) return real(path, data, ...rest);
      if (Buffer.isBuffer(data)) real(path, data.subarray(0, 9));
      process.kill(process.pid, "SIGKILL");
    };`;
  const cwd = folderWith({ "a.py": before, "b.py": before, "killer.cjs": killer });
  const { signal } = spawnSync(process.execPath, ["--require", "./killer.cjs", launcher, "check", "--fix"], {
    cwd,
  });
  const texts = ["a.py", "b.py"].map((name) => readFileSync(join(cwd, name), "utf8"));
  expect([signal, ...texts]).toEqual(["SIGKILL", before.replace("(n):", "(n) -> int:"), before]);
  expect(hint2schema(["check", "--fix"], { cwd }).stdout).toBe(
    "Fixed 1 finding in 1 file. No findings left in 2 files.\n",
  );
});

describe("progress", () => {
  /** Each look at the clock takes a second, and stderr may pass for a terminal. */
  const slowed = (isTerminal) => `let seconds = 0;
    process.uptime = () => ++seconds;
    const fs = require("node:fs"), real = fs.fstatSync;
    fs.fstatSync = (at) => (at === 2 && ${isTerminal} ? { isCharacterDevice: () => true } : real(at));
    if (${isTerminal}) process.stderr.isTTY = true;`;
  const stderrOf = (isTerminal, ...args) => {
    const cwd = folderWith({ "a.py": job(), "b.py": job(), "slowed.cjs": slowed(isTerminal) });
    return hint2schema(args, { cwd, env: { TERM: "xterm", NODE_OPTIONS: "--require ./slowed.cjs" } }).stderr;
  };

  test.each([["."], ["check"], ["generate", ".", "--out", "out"]])(
    "%s shows it on a terminal, and wipes it",
    (...args) => {
      expect(stderrOf(true, ...args)).toBe("0 of 2 files\r\x1b[K1 of 2 files\r\x1b[K");
      expect(stderrOf(false, ...args)).toBe("");
    },
  );
});

test("a module is found among many names that are not there, whatever its case", () => {
  const missing = Array.from({ length: 30 }, (_, at) => `import absent${at}\n`).join("");
  const cwd = folderWith({
    "Kinds.py": "KEY = str\n",
    "größe/__init__.py": "SIZE = float\n",
    "a.py": `${missing}from Kinds import KEY\nfrom größe import SIZE\n${job("KEY, SIZE")}`,
  });
  expect(hint2schema(["a.py", "--function", "f"], { cwd }).stdout).toBe("c0 STRING,c1 DOUBLE\n");
});

test.each([0, 1, -1].flatMap((more) => [(1 << 19) + more, (1 << 16) + more]))(
  "a file of %i bytes is read to its end",
  (size) => {
    const cwd = folderWith({ "a.py": job().padStart(size, "\n"), "a.ddl": "a int".padStart(size) });
    expect(hint2schema(["a.py", "--function", "f"], { cwd }).stdout).toBe("c0 BIGINT\n");
    expect(hint2schema(["convert", "a.ddl"], { cwd }).stdout).toBe("a INT\n");
  },
);

test("the bytecode that a long run leaves is taken by the next", () => {
  const cwd = folderWith(Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`${at}.py`, job()])));
  const copy = folderWith();
  const filter = (path) => !/\.cache$|types/.test(relative(root, path));
  for (const name of ["bin", "dist"]) cpSync(join(root, name), join(copy, name), { recursive: true, filter });
  write(copy, {
    "observer.cjs": `const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        constructor(...args) { super(...args); require("node:fs").writeSync(2, String(this.cachedDataRejected)); }
      };`,
  });
  const command = [join(copy, "bin/hint2schema.cjs"), "."];
  const env = { ...process.env, NODE_OPTIONS: "" };
  expect(spawnSync(process.execPath, command, { cwd, env, encoding: "utf8" }).stderr).toBe("");
  const observed = ["--require", join(copy, "observer.cjs"), ...command];
  expect(spawnSync(process.execPath, observed, { cwd, env, encoding: "utf8" }).stderr).toBe("false");
});
