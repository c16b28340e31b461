import type { Method } from "@orthoblock/core";
import type { Command } from "commander";
import { methods } from "orthoblock";
import { decimal, OUT_HELP, PRECISION_HELP, wholeNumber } from "../flags.js";

type Flag = readonly [usage: string, help: string, parse?: (text: string) => unknown];

function ids(list: readonly Method[]): string {
  return list.map(({ id }) => id).join(", ");
}

// biome-ignore format: a table reads best with a row to a line.
const FLAGS: readonly Flag[] = [
  ["--rhs <FILE>", "the vector b, or a matrix of several (default: FILE's own, or A·ones)"],
  ["--x0 <FILE>", "the initial guess (default: zero)"],
  ["--out <OUT>", `write x ${OUT_HELP}, also if it did not converge`],

  ["--method <id>", `${ids(methods.solvers)} (default: auto)`],
  ["--skeleton <id>", "orthogonalization against the basis (gmres: bcgs-iro-1s)"],
  ["--muscle <id>", "orthogonalization of a new vector or block (gmres: cgs)"],
  ["--preconditioner <id>", `${ids(methods.preconditioners)} (default: none); options follow a colon, as in ilu:level=3 or matched-rcm-ilut:drop-tolerance=1e-3,fill=20`],
  ["--side <side>", "right (default), left or split"],

  ["--rtol <number>", "tolerance of the stopping rule (default: 1e-8; 1e-4 in float32)", decimal],
  ["--atol <number>", "converged also once ‖b − Ax‖ ≤ atol (default: 0)", decimal],
  ["--stop <rule>", "residual (default): ‖r‖ ≤ rtol·‖b‖; backward-error: ‖r‖ ≤ rtol·(α‖x‖ + β)"],
  ["--norm-of-a <number>", "α (default: the Frobenius norm of A)", decimal],
  ["--norm-of-b <number>", "β (default: ‖b‖)", decimal],
  ["--max-iterations <count>", "the most basis vectors for each b (default: 10000)", wholeNumber(0)],
  ["--max-cycles <count>", "the most cycles (default: no limit)", wholeNumber(0)],
  ["--patience <count>", "cycles without progress that count as stagnation (default: 3)", wholeNumber(1)],
  ["--stagnation-tolerance <number>", "so does a cycle that gains less than this share", decimal],

  ["--restart <count>", "the most iterations in a cycle (default: 30)", wholeNumber(1)],
  ["--restart-strategy <id>", "count (default), drop, first-drop or inner-backward-error"],
  ["--restart-tolerance <number>", "the strategy's threshold", decimal],
  ["--restart-residual <kind>", "explicit (default) or implicit"],

  ["--precision <id>", PRECISION_HELP],
  ["--cycle-precision <ids>", "of the cycles, or of each in turn, with commas", (text) => text.split(",")],
  ["--residual-precision <id>", "of b − Ax, if finer than that of x"],
  ["--preconditioner-precision <id>", "of the preconditioner (default: the cycle's)"],

  ["--step <count>", "basis vectors made at a time (s-step: 5; gmres makes 1)", wholeNumber(1)],
  ["--adaptive", "s-step methods: shorten the step where the basis is ill conditioned"],
  ["--no-adaptive", "s-step methods: keep the step fixed"],
  ["--condition-limit <number>", "the condition number at which a block is cut", decimal],
  ["--ritz-values <count>", "how many Ritz values the basis is made from", wholeNumber(1)],
  ["--powers <id>", "auto (default), plain, or the kernel with ghost rows: natural, rcm or k-way"],
  ["--parts <count>", "parts of the kernel with ghost rows", wholeNumber(1)],
  ["--ghost-depth <count>", "its products after one exchange (default: the step)", wholeNumber(1)],
  ["--hessenberg <kind>", "randomized s-step: implicit (default), explicit or transposed"],
  ["--truncation <count>", "rtbgs-gmres: vectors that a block is projected on (default: 8)", wholeNumber(1)],
  ["--sketch <id>", "of a randomized method (default: sparse-sign)"],
  ["--sketch-size <count>", "its rows", wholeNumber(1)],
  ["--epsilon <number>", "in place of a size: the most it may change a squared norm", decimal],
  ["--delta <number>", "the probability that it changes one by more", decimal],

  ["--pipeline-depth <count>", "columns of H that wait for their rotations (default: 1)", wholeNumber(1)],
  ["--breakdown-tolerance <number>", "end a cycle if less than this share of a vector is new", decimal],
  ["--paige-measure", "report the largest loss of orthogonality by Paige's measure"],
  ["--inner-iterations <count>", "fgmres: precondition by this many GMRES iterations", wholeNumber(0)],
  ["--inner-rtol <number>", "fgmres: end an inner solve sooner at this reduction", decimal],
  ["--lend-workspace", "fgmres: inner solves borrow the unused columns of the basis"],
  ["--basis <id>", "s-step: scaled-newton (default), newton, chebyshev, monomial; simpler: walker-zhou, residual"],
  ["--kept-vectors <count>", "deflated: vectors that a restart keeps (default: restart/5)", wholeNumber(0)],
  ["--deflation-tolerance <number>", "block methods: share below which a direction is dependent", decimal],
];

/** Each flag is the option of `solve` in kebab case. */
export function withSolveFlags(command: Command, ...omitted: string[]): Command {
  for (const [usage, help, parse] of FLAGS) {
    if (omitted.includes(usage.split(" ")[0])) continue;
    if (parse) command.option(usage, help, parse);
    else command.option(usage, help);
  }
  return command;
}
