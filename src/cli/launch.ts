import { join } from "node:path";
import { loadBundle } from "../project/bytecode.js";
import type * as cli from "./main.js";

const args = process.argv.slice(2);
// One hint needs little of the bundle. This only chooses the bytecode, so it need not tell every hint from a path.
const isHint = args.some((each) => each.includes("["));

(loadBundle(join(__dirname, "cli.cjs"), require, isHint ? "hint" : "files") as typeof cli).main();
