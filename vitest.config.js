import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      {
        // Needs only Node.
        test: {
          name: "node",
          include: ["test/*.test.ts"],
          globalSetup: "test/support/build.ts",
          testTimeout: 120_000,
        },
      },
      {
        // Asks CPython and Spark themselves.
        test: {
          name: "live",
          include: ["test/live/*.test.ts"],
          globalSetup: "test/support/build.ts",
          testTimeout: 1_200_000,
        },
      },
    ],
  },
});
