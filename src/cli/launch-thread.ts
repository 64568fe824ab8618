import { join } from "node:path";
import { loadBundle } from "../project/bytecode.js";
import type * as cli from "./main.js";

// V8's flags are shared with the first thread, so only that one writes bytecode.
(loadBundle(join(__dirname, "cli.cjs"), require, { isWhole: true, isReadOnly: true }) as typeof cli).serve();
