import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const slowest = /(?:recorded-calls|screening|bundlers)\.test\.ts$/;

/** Starts the slowest files first, so that no core is left to finish one of them alone. */
class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (slowest.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

const project = (name, folder, testTimeout) => ({
  test: {
    name,
    include: [`${folder}/*.test.ts`],
    globalSetup: "test/support/build.ts",
    testTimeout,
    // The compiler keeps no state between runs, so a worker loads and warms it up once for all its files.
    isolate: false,
  },
});

export default defineConfig({
  test: {
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    sequence: { sequencer: SlowestFirst },
    projects: [
      // Needs only Node.
      project("node", "test", 120_000),
      // Installs the package, and builds with the real bundlers.
      project("integration", "test/integration", 120_000),
      // Asks CPython and Spark themselves.
      project("live", "test/live", 1_200_000),
    ],
  },
});
