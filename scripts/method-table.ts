// Writes docs/methods.md from the methods' own facts. With --check it fails if the page is stale.
import { readFileSync, writeFileSync } from "node:fs";
import { type Method, methods } from "orthoblock";

const PAGE: string = "docs/methods.md";

const INTRODUCTION: string = `# Methods

\`pnpm methods\` generates this page from the methods' own facts. [Choosing a method](choosing.md) is
the guide to it.

A method answers to its id and to its other names, in any letter case and with \`_\` for \`-\`.

- *Reductions* are global sums. For a muscle they are the total on s columns. For a skeleton they
  are the cost of one more block of s columns after k earlier blocks, and M is one call of the
  muscle. The conformance suite checks each formula against the count of the space.
- *Loss* is the order of ‖I − QᴴQ‖₂ in the unit roundoff u and the condition number κ of a matrix of
  n columns. A skeleton's bound is for a muscle that loses O(u).`;

const cited: string[] = [];

function citation(paper: string): string {
  if (!cited.includes(paper)) cited.push(paper);
  return `[${cited.indexOf(paper) + 1}]`;
}

const COLUMNS: readonly (readonly [
  heading: string,
  cell: (method: Method) => string | undefined,
])[] = [
  ["Id", ({ id }) => `\`${id}\``],
  ["Also called", ({ aliases }) => aliases?.join(", ")],
  ["What it does", ({ facts }) => facts?.summary],
  ["Reductions", ({ facts }) => facts?.reductions],
  ["Loss", ({ facts }) => facts?.lossOfOrthogonality],
  ["Holds for", ({ facts }) => facts?.holdsFor],
  ["Source", ({ facts }) => facts?.paper && citation(facts.paper)],
];

function section([kind, list]: [string, readonly Method[]]): string {
  const columns = COLUMNS.filter(([, cell]) => list.some(cell));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [
    `## ${kind[0].toUpperCase()}${kind.slice(1)}\n`,
    line(columns.map(([heading]) => heading)),
    `${"|---".repeat(columns.length)}|`,
    ...list.map((method) => line(columns.map(([, cell]) => cell(method) ?? ""))),
  ].join("\n");
}

const sections: string[] = Object.entries(methods).map(section);
const sources: string = cited.map((paper, k) => `${k + 1}. ${paper}.`).join("\n");
const page: string = `${[INTRODUCTION, ...sections, "## Sources", sources].join("\n\n")}\n`;

if (!process.argv.includes("--check")) writeFileSync(PAGE, page);
else if (readFileSync(PAGE, "utf8") !== page) {
  console.error(`${PAGE} is out of date; run pnpm methods`);
  process.exitCode = 1;
}
