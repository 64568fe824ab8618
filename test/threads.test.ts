/** A long run screens its files on a second thread, and has the same results as one that does not. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, job, launcher } from "./support/command.js";

const padding = (lines) => `${"# ".padEnd(99, "-")}\n`.repeat(lines);
const unhinted = "import pyspark.pandas as ps\ndef double(n): return n * 2\n";
const kinds = [
  job('"id": int'),
  `from kinds import KEY\n${job("KEY")}`,
  job("missing"),
  `${unhinted}def idle(a):\n${"    a = a.b(a)\n".repeat(40)}ps.range(9).id.apply(double)\n`,
  "from kinds import load\nload().id.apply(lambda n: n / 2)\n",
  "import os\n",
  'import pyspark\nprint "old"\n',
  "import pyspark.pandas as ps\ndef f(pdf) -> ps.DataFrame[zip(raw.columns, raw.dtypes)]: ...\n",
];
const files = {
  ...Object.fromEntries(
    Array.from({ length: 40 }, (_, at) => [`jobs/${at}.py`, padding(900 + ((at * 7) % 11)) + kinds[at % 8]]),
  ),
  "kinds.py": "import pyspark.pandas as ps\nKEY = str\ndef load(): return ps.range(9)\n",
  "binary.py": Buffer.alloc(99_000, 255),
  "empty.py": "",
};

/** Sets the number of cores, and counts the thread's results. It waits for each of the first `wanted`. */
const observer = ({ cores, wanted = 0, thread = "" }) => `
const threads = require("node:worker_threads"), { receiveMessageOnPort } = threads;
const until = Date.now() + 30000;
let count = 0;
require("node:os").availableParallelism = () => ${cores};
threads.receiveMessageOnPort = (port) => {
  for (;;) {
    const got = receiveMessageOnPort(port);
    if (got) count++;
    if (got || count >= ${wanted} || Date.now() > until) return got;
  }
};
if (threads.isMainThread) process.on("exit", () => require("node:fs").writeFileSync("count", String(count)));
else { ${thread} }`;

const dying = `const { postMessage } = MessagePort.prototype;
MessagePort.prototype.postMessage = function (message, ...rest) {
  if (!message.type && ++count > 9) process.exit();
  postMessage.call(this, message, ...rest);
};`;

function run(args, settings, tree = files) {
  const cwd = folderWith({ ...tree, "observer.cjs": observer(settings) });
  const command = ["--require", "./observer.cjs", launcher, ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: "utf8" });
  const read = (name) => readFileSync(join(cwd, name), "latin1");
  const texts = Object.keys(tree).map((name) => read(name).slice(-900));
  return { result: { status, stdout, stderr, texts }, count: Number(read("count")) };
}

describe.each([
  [["."], "f: c0 STRING"],
  [[".", "--frame", "raw=a double"], "f: a DOUBLE"],
  [["check"], "no-hint"],
  [["check", "--fix"], "Fixed 10 findings in 10 files"],
])("%j", (args, printed) => {
  test.each([
    ["does all of the screening", { wanted: 43 }, 43],
    ["dies on the way", { wanted: 9, thread: dying }, 9],
    ["cannot start", { thread: "throw new Error()" }, 0],
  ])("is the same when the thread %s", (_, settings, count) => {
    const alone = run(args, { cores: 1 });
    expect([alone.count, alone.result.status]).toEqual([0, 2]);
    expect(alone.result.stdout).toContain(printed);
    expect(run(args, { cores: 2, ...settings })).toEqual({ result: alone.result, count });
  });
});

describe("with many small files, for which the launcher starts the thread", () => {
  const small = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`jobs/${at}.py`, kinds[at % 8]]));
  const tree = { ...small, "kinds.py": files["kinds.py"] };

  test.each([[["."]], [["check"]]])("%j is the same", (args) => {
    const alone = run(args, { cores: 1 }, tree);
    expect(alone.result.stdout).toContain("jobs/");
    expect(run(args, { cores: 2, wanted: 201 }, tree)).toEqual({ result: alone.result, count: 201 });
  });

  test("a run that leaves the thread unused ends as usual", () => {
    const { result, count } = run([".", "--no-such-flag"], { cores: 2 }, tree);
    expect([result.status, count]).toEqual([2, 0]);
    expect(result.stderr).toContain("--no-such-flag");
  });
});
