import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { CHECKOUT } from "./support/checkout.js";
import { emptyFolder } from "./support/projects.js";
import { run } from "./support/shell.js";
import {
  compile,
  compileUmbrella,
  copyProgram,
  expectCommandPlots,
  expectCommandRuns,
  expectUmbrellaRuns,
} from "./support/usage.js";

describe("the last commit, installed from its git URL", () => {
  const project = emptyFolder();
  beforeAll(async () => {
    writeFileSync(join(project, "package.json"), "{}");
    await run(project, ["npm", "install", `git+${pathToFileURL(CHECKOUT)}`.replace(/\/$/, "")]);
    await compileUmbrella(project);
  });

  it.each(["umbrella.mjs", "umbrella.cjs"])("runs %s on threads, with the addon", (file) =>
    expectUmbrellaRuns(project, file, "native"),
  );

  it("gives the command", () => expectCommandRuns(project, "native"));

  it("gives what the command plots with", () => expectCommandPlots(project));

  it("gives orthoblock/mpi and --mpi, here on one rank", async () => {
    const copies = ["on-ranks.mts", "on-ranks.cts"];
    for (const copy of copies) copyProgram("on-ranks.ts", project, copy);
    await compile(project, ...copies);
    for (const file of ["on-ranks.mjs", "on-ranks.cjs"])
      expect(await run(project, ["node", file])).toBe("true\n");
    const line = "npx --offline --no -- orthoblock solve gallery:laplacian:size=8 --mpi --json";
    const results = JSON.parse(await run(project, line.split(" ")));
    expect(results).toMatchObject({ converged: true, ranks: 1 });
  });
});
