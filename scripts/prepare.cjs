// Builds the package when npm installs or packs a checkout. It has to run with nothing installed:
// under `npm install --global GIT_URL`, npm does not put the build tools in the clone.
const { execSync } = require("node:child_process");
const { existsSync } = require("node:fs");

const npm = (words) => execSync(`npm ${words} --global=false`, { stdio: ["ignore", 2, 2] });

if (!existsSync("node_modules/tsx")) npm("ci --include=dev --ignore-scripts");
npm("run --silent build");
