import { spawn } from "node:child_process";
import { onTestFinished, vi } from "vitest";

/** Starts a command that runs until the test ends. The result gives all that it has printed. */
export function started(args: string[], options) {
  const child = spawn(process.execPath, args, options);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const ended = new Promise((resolve) => child.on("exit", resolve));
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return () => output;
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
