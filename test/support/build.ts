import { execSync } from "node:child_process";

/** The tests of the command and the package run what is in dist/. */
export default function build() {
  execSync("npm run --silent build", { stdio: "inherit" });
}
