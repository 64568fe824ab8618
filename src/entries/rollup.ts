import { createRollupPlugin } from "unplugin";
import type { Plugin } from "rollup";
import type { BuildOptions } from "../build/options.js";
import { factory } from "../build/plugin/factory.js";

/** The plugin for Rollup: replaces `hint` and `schemaOf` calls, and loads `./jobs.py?schema`. */
export default function hint2schema(options?: BuildOptions): Plugin {
  return createRollupPlugin(factory)(options) as Plugin;
}
