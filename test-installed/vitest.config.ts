import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["*.test.ts"],
    globalSetup: "support/setup.ts",
    reporters: "verbose",
    // The tests only wait for other processes, so every core can have a file.
    maxWorkers: availableParallelism(),
    maxConcurrency: availableParallelism(),
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
