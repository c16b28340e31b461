import type { Method } from "@orthoblock/core";
import { type Command, Option } from "commander";
import { methods } from "orthoblock";
import { decimal, OUT_HELP, PRECISION_HELP, wholeNumber } from "../flags.js";

type Flag = readonly [usage: string, help: string, parse?: (text: string) => unknown];

function ids(list: readonly Method[]): string {
  return list.map(({ id }) => id).join(", ");
}

// biome-ignore format: a table reads best with a row to a line.
const FLAGS: Readonly<Record<string, readonly Flag[]>> = {
  "Files:": [
    ["--rhs <FILE>", "the vector b, or a matrix of several (default: FILE's own, or A·ones)"],
    ["--x0 <FILE>", "the initial guess (default: zero)"],
    ["--out <OUT>", `write x ${OUT_HELP}, also if it did not converge`],
  ],
  "Method and preconditioner:": [
    ["--method <id>", `${ids(methods.solvers)} (default: chosen from A, with its preconditioner, unless a flag shapes the solve; then auto)`],
    ["--preconditioner <id>", `${ids(methods.preconditioners)} (default: none, unless the method is chosen from A); options follow a colon, as in ilu:level=3 or matched-rcm-ilut:drop-tolerance=1e-3,fill=20`],
    ["--preconditioner-matrix <FILE>", "build the preconditioner from this matrix, in place of A"],
    ["--side <side>", "right (default), left or split"],
  ],
  "Stopping:": [
    ["--rtol <number>", "tolerance of the stopping rule (default: 1e-8; 1e-4 in float32)", decimal],
    ["--atol <number>", "converged also once ‖b − Ax‖ ≤ atol (default: 0)", decimal],
    ["--stop <rule>", "residual (default): ‖r‖ ≤ rtol·‖b‖; backward-error: ‖r‖ ≤ rtol·(α‖x‖ + β)"],
    ["--norm-of-a <number>", "α (default: the Frobenius norm of A)", decimal],
    ["--norm-of-b <number>", "β (default: ‖b‖)", decimal],
    ["--max-iterations <count>", "the most iterations for each b (default: 10000)", wholeNumber(0)],
    ["--patience <count>", "cycles without progress that count as stagnation (default: 3)", wholeNumber(1)],
  ],
  "Precision:": [
    ["--precision <id>", PRECISION_HELP],
    ["--residual-precision <id>", "of b − Ax, if finer than that of x"],
    ["--preconditioner-precision <id>", "of the preconditioner (default: the cycle's)"],
  ],
  "Restarts (GMRES and FOM methods):": [
    ["--restart <count>", "the most iterations in a cycle (default: 30)", wholeNumber(1)],
    ["--restart-strategy <id>", "count (default), drop, first-drop or inner-backward-error"],
    ["--restart-tolerance <number>", "the strategy's threshold", decimal],
    ["--restart-residual <kind>", "explicit (default) or implicit"],
    ["--max-cycles <count>", "the most cycles (default: no limit)", wholeNumber(0)],
    ["--stagnation-tolerance <number>", "so does a cycle that gains less than this share", decimal],
    ["--cycle-precision <ids>", "of the cycles, or of each in turn, with commas", (text) => text.split(",")],
    ["--paige-measure", "report the largest loss of orthogonality by Paige's measure"],
  ],
  "Orthogonalization (GMRES and FOM methods):": [
    ["--skeleton <id>", "orthogonalization against the basis (gmres: bcgs-iro-1s)"],
    ["--muscle <id>", "orthogonalization of a new vector or block (gmres: cgs)"],
    ["--pipeline-depth <count>", "columns of H that wait for their rotations (default: 1)", wholeNumber(1)],
    ["--breakdown-tolerance <number>", "end a cycle if less than this share of a vector is new", decimal],
  ],
  "Sketches (randomized methods, skeletons and muscles):": [
    ["--sketch <id>", "of a randomized method (default: sparse-sign)"],
    ["--sketch-size <count>", "its rows", wholeNumber(1)],
    ["--epsilon <number>", "in place of a size: the most it may change a squared norm", decimal],
    ["--delta <number>", "the probability that it changes one by more", decimal],
  ],
  "Steps (s-step methods):": [
    ["--step <count>", "basis vectors made at a time (s-step: 5; gmres makes 1)", wholeNumber(1)],
    ["--polynomial <id>", "scaled-newton (default), newton, chebyshev or monomial"],
    ["--adaptive", "shorten the step where the basis is ill conditioned"],
    ["--no-adaptive", "keep the step fixed"],
    ["--condition-limit <number>", "the condition number at which a block is cut", decimal],
    ["--ritz-values <count>", "how many Ritz values the basis is made from", wholeNumber(1)],
    ["--powers <id>", "auto (default), plain, or the kernel with ghost rows: natural, rcm or k-way"],
    ["--parts <count>", "parts of the kernel with ghost rows", wholeNumber(1)],
    ["--ghost-depth <count>", "its products after one exchange (default: the step)", wholeNumber(1)],
    ["--hessenberg <kind>", "randomized s-step: implicit (default), explicit or transposed"],
    ["--truncation <count>", "rtbgs-gmres: vectors that a block is projected on (default: 8)", wholeNumber(1)],
  ],
  "Inner solves (fgmres):": [
    ["--inner-iterations <count>", "precondition by this many GMRES iterations", wholeNumber(0)],
    ["--inner-rtol <number>", "end an inner solve sooner at this reduction", decimal],
    ["--lend-workspace", "inner solves borrow the unused columns of the basis"],
  ],
  "Search basis (simpler):": [
    ["--search-basis <id>", "walker-zhou (default) or residual"],
  ],
  "Kept vectors (deflated and gcro-dr):": [
    ["--kept-vectors <count>", "vectors that a restart keeps (default: restart/5; gcro-dr: restart/3)", wholeNumber(0)],
  ],
  "Several right-hand sides (block methods):": [
    ["--deflation-tolerance <number>", "share below which a direction is dependent", decimal],
  ],
};

/** Each flag is the option of `solve` in kebab case. The help groups them by the methods that take them. */
export function withSolveFlags(command: Command, ...omitted: string[]): Command {
  for (const [heading, flags] of Object.entries(FLAGS)) {
    for (const [usage, help, parse] of flags) {
      if (omitted.includes(usage.split(" ")[0])) continue;
      const option = new Option(usage, help).helpGroup(heading);
      command.addOption(parse ? option.argParser(parse) : option);
    }
  }
  // The older name of --polynomial and --search-basis.
  return command.addOption(new Option("--basis <id>").hideHelp());
}
