/** Builds the setup of one run from the config, and over it the flags of the command or the options of a plugin. */
import type { FileOptions } from "../checker/driver/compile-file.js";
import type { RowStyle } from "../emit/row-types.js";
import { checkedTarget, type Target } from "../schema/target.js";
import type { Config } from "./config.js";
import type { Footprint } from "./footprint.js";
import { confOf, framesOf, type Warn } from "./given.js";

export interface Overrides {
  target?: Target;
  index?: boolean;
  rows?: RowStyle;
  /** Each frame is given as `NAME=SOURCE`. */
  frame?: string[];
  /** Each setting is given as `KEY=VALUE`. */
  conf?: string[];
}

export interface Setup {
  config: Config;
  footprint: Footprint;
  /** The target of whatever is not in a Python file. */
  target: Target;
  index: boolean;
  rows: RowStyle;
  fileOptions: FileOptions;
}

export function setUp(config: Config, overrides: Overrides, footprint: Footprint, warn: Warn): Setup {
  const target = checkedTarget(overrides.target ?? config.target);
  const conf = confOf(overrides.conf ?? [], config, target, warn);
  const frames = framesOf(overrides.frame ?? [], config, conf, footprint);
  // A frame that cannot be read stops the run before it has any result.
  frames(target);
  return {
    config,
    footprint,
    target,
    index: overrides.index ?? config.index ?? true,
    rows: overrides.rows ?? config.rows ?? "json",
    fileOptions: { conf, frames, target: overrides.target, usualTarget: config.target },
  };
}
