/** Libraries that few commands need. They stay out of the bundle and load on first use. */
import { createRequire } from "node:module";
import type iconv from "iconv-lite";
import type ignore from "ignore";
import type * as toml from "smol-toml";

interface Libraries {
  "iconv-lite": typeof iconv;
  ignore: typeof ignore;
  "smol-toml": typeof toml;
}

export function load<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return createRequire(import.meta.url)(name) as Libraries[Name];
}
