// Builds the package when npm installs or packs a checkout. It has to run with nothing installed:
// under `npm install --global GIT_URL`, npm does not put the build tools in the clone.
const { execSync } = require("node:child_process");
const { existsSync } = require("node:fs");

const isSet = (option) => process.env[`npm_config_${option}`] === "true";
const npm = (words) => execSync(`npm ${words} --global=false`, { stdio: ["ignore", 2, 2] });

// npm would report success, and leave a link to a clone that it then deletes.
if (isSet("global") && !isSet("install_links") && /_cacache.tmp.git-clone/.test(process.cwd())) {
  console.error("To install hint2schema globally from a git URL, add --install-links to the command.");
  process.exit(1);
}
if (!existsSync("node_modules/tsx")) npm("ci --include=dev --ignore-scripts");
npm("run --silent build");
