import { type Row, verdictOf } from "../measure/row.js";
import { table, tableOf } from "./markdown.js";
import type { Plot } from "./plots.js";
import type { Results } from "./results.js";
import { SECTIONS } from "./tables.js";

const INTRODUCTION: string = `# Performance

\`pnpm bench\` measures everything here, and writes this page, its plots and [performance.json](performance.json).
Run it on an idle machine.

| Command | What it does |
|---|---|
| \`pnpm bench\` | runs all suites, and saves after each |
| \`pnpm bench qr gmres\` | replaces only these suites' results; \`--help\` lists the suites |
| \`pnpm bench --quick\` | tries the suites on tiny inputs, and writes nothing |
| \`pnpm bench --report\` | writes the page again from the JSON; its text is in apps/bench/src/report |

The peers need SciPy 1.12 or later (\`--python\` picks the interpreter), and petsc4py with Open MPI. The machine's limits need
a C compiler, peak memory needs Linux, and the delayed link needs root. Inputs take about 2.5 GB in
apps/bench/node_modules/.cache.`;

const METHOD: string = `## Method

- **Turns.** The contestants of a row run in turn, one repetition each, while the others sleep; MPI ranks too.
  After warming up each gets up to nine runs, and slow ones fewer. A time is the median ± half the range.
- **Peers.** Every side has the same number of threads or ranks unless its row says otherwise. SciPy gets the
  OpenBLAS kernel and the thread count that were fastest in a trial of that work. PETSc's time leaves out
  assembling the matrix, and ours includes checking and copying it.
- **Inputs.** Dense matrices have logarithmically spaced singular values between random orthonormal factors. Sparse
  ones are convection-diffusion on a 7-point grid or an unstructured mesh, with b = ones.
- **Errors**, ours first, are those of the last run. For QR it is the larger of ‖I − QᵀQ‖₂ and ‖X − QR‖₂/‖X‖₂, and
  must be below 1e-12 unless the method promises less. For a solve it is the true relative residual. That may be 10%
  above the tolerance or, after a fixed number of iterations, above that of a reference GMRES. The JSON holds each
  limit, and a wrong answer makes its row **void**.
- **Memory** is the peak that one call adds to a new process whose threads have started.`;

export function rowsOf({ suites }: Results): Row[] {
  return Object.values(suites).flatMap(({ rows }) => rows);
}

function distinct(values: readonly (string | undefined)[]): string[] {
  return [...new Set(values)].filter((value) => value !== undefined);
}

function score(rows: readonly Row[]): string {
  const verdicts = rows.filter(({ aim }) => aim !== undefined).map(verdictOf);
  const count = (wanted: string): number => verdicts.filter((found) => found === wanted).length;
  const voids = count("void") > 0 ? `; ${count("void")} could not be judged` : "";
  return `Of ${verdicts.length} aims, ${count("met")} are met and ${count("missed")} are **missed**${voids}.`;
}

function circumstances(results: Results): string[] {
  const suites = Object.entries(results.suites);
  const runs = new Map(suites.map(([, { run }]) => [JSON.stringify(run), run]));
  const machines = distinct([...runs.values()].map(({ machine }) => machine));
  const body = [...runs].map(([key, { command, date, machine, threads, limits }]) => [
    suites
      .filter(([, { run }]) => JSON.stringify(run) === key)
      .map(([name, { complete }]) => (complete ? name : `${name} (**stopped early**)`))
      .join(", "),
    `\`${command}\``,
    machines.length > 1 ? `${date}, on ${machine}` : date,
    `${threads}`,
    limits ? `${Math.round(limits.flops / 1e9)} GFLOP/s` : "unknown",
    limits ? `${Math.round(limits.bandwidth / 1e9)} GB/s` : "unknown",
  ]);
  const peers = distinct(rowsOf(results).map(({ other }) => other.software));
  return [
    "## Machine and runs",
    `${machines.join(". ")}. Peers: ${peers.join(", ") || "none"}.`,
    table(["Suites", "Command", "Date", "Threads", "Peak multiply-add", "Memory read"], body),
  ];
}

export function pageOf(results: Results, plots: readonly Plot[]): string {
  const rows = rowsOf(results);
  const sections = SECTIONS.flatMap(([id, { title, text }]) => {
    const own = rows.filter((row) => row.table === id);
    if (own.length === 0) return [];
    const images = plots.filter((plot) => plot.table === id).map((p) => `![${p.title}](${p.file})`);
    return [`## ${title}`, text ?? [], images, tableOf(own)].flat();
  });
  const measured = Object.keys(results.suites).length > 0;
  const parts = measured
    ? [score(rows), METHOD, ...circumstances(results), ...sections]
    : ["No suite has results yet.", METHOD];
  return `${[INTRODUCTION, ...parts].join("\n\n")}\n`;
}
