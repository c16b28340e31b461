import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root: string = fileURLToPath(new URL(".", import.meta.url));
const ON_RANKS: string[] = ["packages/mpi/test/*.test.ts", "apps/cli/test/mpi.test.ts"];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^orthoblock$/, replacement: `${root}packages/orthoblock/src/index.ts` },
      { find: /^@?orthoblock\/([a-z]+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^@?orthoblock\/([a-z]+)\/([a-z]+)$/, replacement: `${root}packages/$1/src/$2.ts` },
      { find: /^test-support$/, replacement: `${root}test-support/index.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: "one process",
          include: ["{packages,apps}/*/test/**/*.test.ts", "{scripts,test-support}/test/*.test.ts"],
          exclude: ON_RANKS,
          // The default leaves a core free, which is half of a small machine.
          maxWorkers: availableParallelism(),
        },
      },
      {
        extends: true,
        // Ranks spin while they wait, so each job needs the machine to itself.
        test: { name: "ranks", include: ON_RANKS, maxWorkers: 1, sequence: { groupOrder: 1 } },
      },
    ],
  },
});
