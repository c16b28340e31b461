import { beforeAll, describe, expect, it } from "vitest";
import { bundlers, expectSmallBundle } from "./support/bundles.js";
import { GIT_URL, SUBPATHS } from "./support/checkout.js";
import { describePages, filesIn } from "./support/pages.js";
import { emptyProject, withTool } from "./support/projects.js";
import { run } from "./support/shell.js";
import {
  compile,
  compileUmbrella,
  copyProgram,
  expectCommandPlots,
  expectCommandRuns,
  expectPartsLoad,
  expectTypesCheck,
  expectUmbrellaRuns,
} from "./support/usage.js";

describe("the last commit, installed from its git URL by npm 10", () => {
  const project = emptyProject();
  beforeAll(async () => {
    await run(project, ["npm", "install", GIT_URL], { env: await withTool("npm@10") });
    await compileUmbrella(project);
  });

  it.each(["umbrella.mjs", "umbrella.cjs"])("runs %s on threads, with the addon", (file) =>
    expectUmbrellaRuns(project, file, "native"),
  );

  it("gives every package as a subpath", () => expectPartsLoad(project, "native"));

  it("has types that check, without those of Node", () => expectTypesCheck(project, SUBPATHS));

  it.each(bundlers)("lets $name bundle one method as from its own package", ({ bundle }) =>
    expectSmallBundle(bundle, project),
  );

  describe("the manual", () =>
    describePages([...filesIn("."), ...filesIn("docs"), "examples/README.md"], project));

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
