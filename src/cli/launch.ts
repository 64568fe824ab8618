import { join } from "node:path";
import { loadBundle } from "../project/bytecode.js";

loadBundle(join(__dirname, "cli.cjs"), require);
