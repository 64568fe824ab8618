/** Turns the options of a plugin or the transformer into the setup of one module. */
import { renderDiagnostic } from "../emit/code-frame.js";
import { configNear } from "../project/config.js";
import type { Footprint } from "../project/footprint.js";
import type { Warn } from "../project/given.js";
import { type Setup, setUp } from "../project/setup.js";
import { internalError, UsageError } from "../project/usage-error.js";
import { checkedTarget } from "../schema/target.js";
import type { BuildOptions } from "./options.js";

const isText = (value: unknown): boolean => typeof value === "string";
const isTableOf = (isEntry: (value: unknown) => boolean) => (value: unknown) =>
  typeof value === "object" && value !== null && !Array.isArray(value) && Object.values(value).every(isEntry);

const expected: Record<keyof BuildOptions, [string, (value: unknown) => boolean]> = {
  target: ["the name of a target", isText],
  index: ["true or false", (value) => typeof value === "boolean"],
  frames: ["an object of DDL or paths", isTableOf(isText)],
  conf: ["an object of settings", isTableOf((value) => typeof value !== "object")],
  tsconfig: ["a path", isText],
};

/** Plain JavaScript and tsconfig.json can give anything. */
function checkedOptions(options: BuildOptions): BuildOptions {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(expected, name)) {
      throw new UsageError(`unknown option \`${name}\`: the options are ${Object.keys(expected).join(", ")}`);
    }
    const [what, fits] = expected[name as keyof BuildOptions];
    if (value !== undefined && !fits(value)) throw new UsageError(`the option \`${name}\` must be ${what}`);
  }
  try {
    checkedTarget(options.target);
  } catch (thrown) {
    throw new UsageError((thrown as Error).message);
  }
  return options;
}

/** Returns the setup that the command would have for this file. */
export function setupFor(path: string, options: BuildOptions, footprint: Footprint, warn: Warn): Setup {
  const { target, index, frames = {}, conf = {} } = checkedOptions(options);
  const pairs = (table: object): string[] => Object.entries(table).map((pair) => pair.join("="));
  const overrides = { target, index, frame: pairs(frames), conf: pairs(conf) };
  return setUp(configNear(path, footprint), overrides, footprint, warn);
}

/** Describes whatever stopped the work on a module, in place of a stack trace. */
export function thrownText(thrown: unknown): string {
  if (!(thrown instanceof UsageError)) return internalError(thrown);
  return (thrown.diagnostic ? renderDiagnostic(thrown.diagnostic, false) : "") + thrown.message;
}
