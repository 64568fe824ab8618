import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { root } from "./command.js";

/** Without the variables of the `npm test` that started us, which would point npm back at the checkout. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(?:npm_(?!config_(?:registry|cafile|cache))|NODE_ENV$|VITEST|FORCE_COLOR$)/.test(name),
    ),
  ),
  NO_COLOR: "1",
};

export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** Runs a program that is installed in `cwd` or the folder above it. */
export function tool(cwd, command, input = "") {
  const PATH = [join(cwd, "node_modules/.bin"), join(cwd, "../node_modules/.bin"), process.env.PATH].join(
    delimiter,
  );
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    env: { ...env, PATH },
    input,
    shell: true,
    encoding: "utf8",
  });
  return { status, output: stdout + stderr };
}

/** The release of a package that we develop with. */
export function ours(name) {
  return `${name}@${JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"), "utf8")).version}`;
}

/** Installs the tarball of what is in dist/, and other packages. Packing the checkout itself would build again. */
export function install(folder, ...packages) {
  const staged = mkdtempSync(join(tmpdir(), "hint2schema-"));
  try {
    const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    for (const each of manifest.files) cpSync(join(root, each), join(staged, each), { recursive: true });
    writeFileSync(join(staged, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    const tarball = join(staged, run(staged, "npm", "pack", "--silent").trim());
    run(folder, "npm", "install", "--prefer-offline", "--no-audit", tarball, ...packages);
  } finally {
    rmSync(staged, { recursive: true });
  }
}

/** A folder with our tarball and these packages installed, for the tests of a suite to put projects in. */
export function installation(...packages) {
  const installed = { folder: "" };
  beforeAll(() => {
    installed.folder = realpathSync(mkdtempSync(join(tmpdir(), "hint2schema-")));
    writeFileSync(join(installed.folder, "package.json"), '{ "private": true }');
    install(installed.folder, ...packages);
  }, 600_000);
  afterAll(() => rmSync(installed.folder, { recursive: true, force: true }), 60_000);
  return installed;
}
