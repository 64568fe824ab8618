import { join } from "node:path";
import { loadBundle } from "../project/bytecode.js";
import type * as cli from "./main.js";

// One hint needs little of the bundle. This only chooses the bytecode, so it need not tell every hint from a path.
const isHint = process.argv.slice(2).some((each) => each.includes("["));

(loadBundle(join(__dirname, "cli.cjs"), require, { isWhole: !isHint }) as typeof cli).main();
