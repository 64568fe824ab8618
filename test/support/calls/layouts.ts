import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../command.js";

/** Files as people lay them out, each with the text that `--fix` has to leave. */
export const layouts = readFileSync(join(root, "fixtures/python/fixes.txt"), "utf8")
  .split(/^=== /m)
  .slice(1)
  .map((section) => {
    const [, title, before, after] = /^(.*)\n([^]*)--- becomes\n([^]*)/.exec(section);
    return { title, before, after };
  });
