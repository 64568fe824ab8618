import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { folderWith, hint2schema } from "./command.js";

/** Every file under a folder, with its text. */
export function contents(folder) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), "utf8")]),
  );
}

/** Python files in `jobs`, which `generate` turns into files in `gen`. */
export function project(files, ...flags) {
  const cwd = folderWith(files);
  const generate = (...more) => hint2schema(["generate", "jobs", "--out", "gen", ...flags, ...more], { cwd });
  return {
    cwd,
    generate,
    output: () => contents(join(cwd, "gen")),
    names: () => Object.keys(contents(join(cwd, "gen"))),
  };
}
