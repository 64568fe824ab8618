import { createWebpackPlugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import type { BuildOptions } from "../build/options.js";
import { factory } from "../build/plugin/factory.js";

/** The plugin for webpack: replaces `hint` and `schemaOf` calls, and loads `./jobs.py?schema`. */
export default function hint2schema(options?: BuildOptions): WebpackPluginInstance {
  return createWebpackPlugin(factory)(options);
}
