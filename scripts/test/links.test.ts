import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));

function prose(page) {
  return readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");
}

function anchors(page) {
  return [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test("every link between the pages has its file and its heading", (context) => {
  context.skip(!existsSync(join(root, ".git")), "the pages are listed by git");
  const pages = execFileSync("git", ["ls-files", "*.md"], { cwd: root, encoding: "utf8" })
    .trim()
    .split("\n");
  const links = pages.flatMap((page) =>
    [...prose(join(root, page)).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, target]) => ({
      page,
      target,
    })),
  );
  const broken = links.filter(({ page, target }) => {
    const [path, anchor] = target.split("#");
    const file = join(root, path ? join(dirname(page), path) : page);
    return !existsSync(file) || (anchor !== undefined && !anchors(file).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(100);
  expect(broken).toEqual([]);
});
