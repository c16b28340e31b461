import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, it } from "vitest";
import { CHECKOUT } from "./support/checkout.js";
import { emptyFolder } from "./support/projects.js";
import { run } from "./support/shell.js";
import { compileUmbrella, expectCommandRuns, expectUmbrellaRuns } from "./support/usage.js";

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
});
