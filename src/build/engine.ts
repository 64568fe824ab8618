/** The bundle that the plugins and the transformer share. */
export { Modules } from "./plugin/modules.js";
export { Transformer } from "./transformer.js";
