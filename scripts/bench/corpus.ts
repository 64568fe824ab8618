/** The installed PySpark, pandas, NumPy and PyArrow, as a large repository. */
import { appendFileSync, cpSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Group, hint2schema, pinned } from "./jobs.js";

const added = `

import pyspark.pandas as ps


def added(pdf) -> ps.DataFrame["id": int, "score": float]:
    return pdf
`;

const parseAll = `
import ast, pathlib
print(sum(bool(ast.parse(path.read_bytes())) for path in pathlib.Path("hinted").rglob("*.py")))`;

export const corpus: Group = (cwd) => {
  const python = pinned("spark-4", "python");
  const lib = join(dirname(python), "../lib");
  const packages = join(lib, readdirSync(lib)[0] ?? "", "site-packages");
  const filter = (path: string): boolean => path.endsWith(".py") || statSync(path).isDirectory();
  for (const name of ["pyspark", "pandas", "numpy", "pyarrow"]) {
    cpSync(join(packages, name), join(cwd, "corpus", name), { recursive: true, filter });
  }
  cpSync(join(cwd, "corpus/pyspark"), join(cwd, "hinted"), { recursive: true });
  const files = readdirSync(join(cwd, "hinted"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".py"),
  );
  for (const name of files) appendFileSync(join(cwd, "hinted", name), added);

  const ruff = [pinned("tools", "ruff"), "check", "--no-cache", "--isolated", "--output-format=concise"];
  // Each has findings, or hints that depend on run-time values.
  const usual = { cwd, rounds: 11, status: 1 };
  return [
    { ...usual, name: "Ruff on the corpus", command: [...ruff, "corpus"], prints: /^Found \d+ errors/m },
    {
      ...usual,
      name: "check on the corpus",
      command: [...hint2schema, "check", "corpus"],
      prints: / in \d{4} files/,
      peer: "Ruff on the corpus",
      target: 1.2,
      memory: { megabytes: 400 },
    },
    {
      ...usual,
      name: "ast.parse on PySpark",
      command: [python, "-c", parseAll],
      prints: new RegExp(`^${files.length}\n`),
      status: 0,
    },
    {
      ...usual,
      name: "Ruff on PySpark",
      command: [...ruff, "hinted"],
      prints: /^Found \d+ errors/m,
      peer: "ast.parse on PySpark",
    },
    {
      ...usual,
      name: "compile PySpark, a hint in each file",
      command: [...hint2schema, "hinted"],
      prints: new RegExp(`^(?:[^]*? added: id BIGINT,score DOUBLE\n){${files.length}}`),
      peer: "ast.parse on PySpark",
      memory: {},
    },
  ];
};
