import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root: string = fileURLToPath(new URL(".", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^orthoblock$/, replacement: `${root}packages/orthoblock/src/index.ts` },
      { find: /^@orthoblock\/([a-z]+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^@orthoblock\/io\/node$/, replacement: `${root}packages/io/src/node.ts` },
      { find: /^test-support$/, replacement: `${root}test-support/index.ts` },
    ],
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "{scripts,test-support}/test/*.test.ts"],
    // The default leaves a core free, which is half of a small machine.
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
  },
});
