import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Group, type Job, node } from "./jobs.js";
import { writeViteProject } from "./vite-project.js";

/** Vite builds a project whose schemas are written out, and then the same project with `hint` calls and the plugin. */
function viteJobs(scratch: string, lines: number): Job[] {
  const peer = `Vite, 500 modules of ${lines} lines`;
  const build = (name: string, plugin: boolean): Job => {
    const cwd = join(scratch, `${lines} ${name}`);
    writeViteProject(cwd, { functions: lines / 5 - 1, plugin });
    // With the compiler in the bundle, there would be one module more.
    return {
      name,
      cwd,
      command: [node, resolve("node_modules/vite/bin/vite.js"), "build"],
      rounds: 60,
      prints: / 504 modules transformed/,
    };
  };
  const cold = build(`  with the plugin, first build, ${lines}`, true);
  const prepare = (): void =>
    rmSync(join(cold.cwd ?? scratch, "node_modules/.vite"), { recursive: true, force: true });
  return [
    build(peer, false),
    { ...build(`  with the plugin, ${lines}`, true), peer, target: 1.1 },
    { ...cold, peer, prepare },
  ];
}

export const vite: Group = (scratch) => [...viteJobs(scratch, 10), ...viteJobs(scratch, 100)];
