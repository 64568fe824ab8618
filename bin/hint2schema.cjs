#!/usr/bin/env node
// CommonJS, because Node starts it sooner than an ES module.
try {
  require("../dist/launch.cjs");
} catch (error) {
  if (error.code !== "MODULE_NOT_FOUND") throw error;
  console.error("hint2schema: this copy is not built: run `npm ci` in its folder, with scripts allowed");
  process.exitCode = 2;
}
