import { describe, expect, test } from "vitest";
import { Files, parseFile } from "../src/checker/domain/files.js";
import { compileFile } from "../src/checker/driver/compile-file.js";
import { compileSource } from "../src/index.js";
import { memoryHost } from "./support/hosts.js";
import { recordings } from "./support/recordings.js";

const imports = "import pandas as pd, pyspark.pandas as ps, typing, vendor\n";
const modules = {
  "kinds.py":
    "import pandas as pd\nOut = pd.Series[int]\nTable = pd.DataFrame\nclass Point: ...\ndef make(): return Out",
  "tables.py": "import pyspark.pandas as ps\ndef load(): return ps.read_parquet('x')",
};

// In each program, the functions that must be listed are those whose names start with `yes`.
const programs = [
  "def yes(x) -> pd.DataFrame[int]: ...\ndef no(x) -> pd.DataFrame: ...\ndef no2(x) -> int: ...\ndef no3(x): ...",
  "def yes(x) -> 'ps.Series[int]': ...\ndef yes2(x) -> typing.Annotated[ps.Series[int], 1]: ...",
  "def no(x) -> typing.Iterator[pd.DataFrame]: ...\ndef no2(x) -> typing.Tuple[int, int]: ...",
  "from pandera.typing import DataFrame\ndef no(x) -> DataFrame[int]: ...",
  "def yes(x) -> DataFrame[int]: ...",
  "from kinds import *\ndef yes(x) -> Out: ...\ndef yes2(x) -> Table[int]: ...\ndef no(x) -> Point: ...",
  "import kinds as k\ndef yes(x) -> k.Out: ...\ndef yes2(x) -> k.make(): ...",
  "HINTS = {}\nHINTS['a'] = ps.DataFrame[int]\ndef yes(x) -> HINTS['a']: ...",
  "class Hints:\n    out = ps.DataFrame[int]\ndef yes(x) -> Hints.out: ...",
  "Out = typing.cast(type, ps.DataFrame[int])\ndef yes(x) -> Out: ...",
  "Out = ps.DataFrame[int] if vendor.flag else ps.DataFrame[str]\ndef yes(x) -> Out: ...",
  "if typing.TYPE_CHECKING:\n    from kinds import Out\ndef yes(x) -> 'Out': ...",
  "if False:\n    def yes(x) -> ps.Series[int]: ...\ndef no():\n    return\n    def yes2(x) -> ps.Series[int]: ...",
  "def yes[T](x: T) -> ps.DataFrame[int]: ...",
  "def yes(x) -> int: ...\nps.range(3).id.apply(yes)",
  "def yes(x) -> pd.DataFrame: ...\ndef no(df):\n    return df.pandas_on_spark.apply_batch(func=yes)",
  "def yes(x) -> int: ...\ndef no(df: ps.DataFrame):\n    return df.dropna().groupby('a')['b'].apply(yes)",
  "def yes(x) -> int: ...\nvendor.table().pandas_api()['a'].apply(yes)",
  "from tables import load\ndef yes(x) -> int: ...\nload().a.apply(yes)",
  "def no(x) -> int: ...\npd.Series([1]).apply(no)\nps.range(3).to_pandas().apply(no)\nps.range(3).dtypes.apply(no)",
  "def yes(x y) -> ps.DataFrame[int]:\n    def yes2(z) -> ps.DataFrame[int]: ...\ndef no(x y): ...",
  "class Broken(:\n    def yes(self) -> ps.DataFrame[int]: ...",
];

const compile = (files, options) =>
  compileFile(parseFile("main.py", files["main.py"]), new Files(memoryHost(files)), options).functions;

test.each(programs)("which functions are listed: %j", (program) => {
  const files = { ...modules, "main.py": imports + program };
  const expected = [...program.matchAll(/def (yes\d?)/g)].map(([, name]) => name);
  expect(compile(files, {}).map((each) => each.function.split(".").at(-1))).toEqual(expected);
  expect(compile(files, { unscreened: true })).toEqual(compile(files, {}));
});

test("screening changes no result of the recorded programs", () => {
  const { programs: recorded } = recordings("spark-4");
  for (const { files } of recorded.slice(0, 400)) {
    expect(compile(files, {})).toEqual(compile(files, { unscreened: true }));
  }
});

describe("a named function", () => {
  const text = `${imports}class Job:\n    def score(self) -> float: ...\n    def run(self): ...`;

  test("counts whatever its hint is", () => {
    expect(compileSource(text, { file: "job.py", function: "Job.score" })).toEqual({
      functions: [
        {
          file: "job.py",
          function: "Job.score",
          line: 3,
          kind: "scalar",
          schema: "double",
          index: [],
          target: "spark-4",
          diagnostics: [],
        },
      ],
      diagnostics: [],
    });
  });

  test("needs a hint, and has to exist", () => {
    expect(compileSource(text, { function: "Job.run" }).diagnostics).toMatchObject([
      { code: "missing-hint", line: 4 },
    ]);
    expect(compileSource(text, { function: "score" }).diagnostics).toMatchObject([
      { code: "function-not-found", help: "did you mean `Job.score`?" },
    ]);
  });
});

test.each([
  "x = foo(1,",
  "def broken(x:\n    return x",
  "def broken(x)\n    return x",
  "def broken(x):\n    return 'abc",
  "print 'old'",
  "x = pd.DataFrame(int,, )",
  "if x:\n    a\nelse b:\n    c",
  "try:\n    a\nb = 1",
  "@\ndef decorated(): ...",
  "    indented = 1",
  "match x:\n    case 1 +: pass",
])("the functions around %j still compile", (broken) => {
  const hinted = (name) => `def ${name}(x) -> pd.DataFrame[zip(NAMES, [int])]: ...\n`;
  const { functions, diagnostics } = compileSource(
    `${imports}NAMES = ['a']\n${hinted("f")}${broken}\n${hinted("g")}`,
  );
  expect(functions.map(({ schema }) => schema?.fields[0].name)).toEqual(["a", "a"]);
  expect(diagnostics.map(({ code }) => code)).toEqual(["syntax-error"]);
});
