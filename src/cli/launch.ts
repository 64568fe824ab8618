import { join } from "node:path";
import { loadBundle } from "../project/bytecode.js";
import type * as cli from "./main.js";
import { looksLong, startThread } from "./start-thread.js";

const args = process.argv.slice(2);
// One hint needs little of the bundle. This only chooses the bytecode, so it need not tell every hint from a path.
const isHint = args.some((each) => each.includes("["));
const thread = !isHint && looksLong(args) ? startThread(__dirname) : undefined;

(loadBundle(join(__dirname, "cli.cjs"), require, { isWhole: !isHint }) as typeof cli).main(thread);
