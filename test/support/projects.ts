/** Projects on disk, whose `job.py` leaves a frame in `df`. */
import { join } from "node:path";
import { toJSON } from "../../src/index.js";
import { compileFiles } from "../../src/project/compile-files.js";
import { configNear } from "../../src/project/config.js";
import { Footprint } from "../../src/project/footprint.js";
import { setUp } from "../../src/project/setup.js";

/** A recorded file is its text, or a list of one text in Base64. */
export function decoded(files: Record<string, string | string[]>) {
  const contentOf = (each) => (typeof each === "string" ? each : Buffer.from(each[0], "base64"));
  return Object.fromEntries(Object.entries(files).map(([name, each]) => [name, contentOf(each)]));
}

/** Does what `hint2schema job.py --variable df` does. */
export function compileProject(folder: string, target?, script = "job.py") {
  const [path, footprint] = [join(folder, script), new Footprint()];
  const setup = setUp(configNear(path), { target }, footprint, () => {});
  const [outcome] = compileFiles({ paths: [path], variable: "df" }, setup);
  if ("failure" in outcome) throw new Error(outcome.failure);
  const { variable, diagnostics } = outcome.file;
  const problem = diagnostics.find(({ severity }) => severity === "error");
  return {
    json: variable?.schema ? toJSON(variable.schema) : undefined,
    dtypes: variable?.dtypes?.map(({ dtype }) => dtype),
    problem,
    isUnknown: problem?.code === "unknown-frame",
    footprint,
  };
}
