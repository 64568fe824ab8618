import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { folderWith, root } from "./command.js";

/** TARGETS names the targets to ask, separated by spaces. */
export const targets = (process.env.TARGETS ?? "spark-4").split(" ");

export const programOf = (environment, name = "python") => join(root, ".venvs", environment, "bin", name);

export function ask(target, script, args, input = "", cwd = folderWith()) {
  const options = { cwd, input, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 };
  const output = execFileSync(programOf(target), ["-B", join(root, "test/spark", script), ...args], options);
  // Spark 3.3 logs to stdout.
  return JSON.parse(output.trimEnd().split("\n").at(-1));
}
