// This process's part in a job that was started with --mpi.
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@orthoblock/core";
import type { RowRange } from "@orthoblock/io";
import type { MpiRanks } from "@orthoblock/mpi";
import type { Command } from "commander";

const FLAG: string = "--mpi";
const COMMANDS: readonly string[] = ["qr", "lstsq", "solve", "eigs"];
/** Launchers end a job when one rank exits, so the silent ones let the speaker go first. */
const PATIENCE_MS: number = 2000;

/** Absent without --mpi. */
export let ranks: MpiRanks | undefined;
/** Whether this process prints and writes. Of several ranks only the first does. */
export let speaks: boolean = true;
/** This process's share of so many rows. */
export let ownRange: (rows: number) => RowRange = (rows) => [0, rows];

export function withMpiFlag(program: Command): Command {
  const names = COMMANDS.join(", ");
  return program
    .option(FLAG, `spread the rows over the ranks that mpirun or srun started (${names})`)
    .hook("preAction", (_, command) => {
      if (!ranks || COMMANDS.includes(command.name())) return;
      throw new InputError(`${command.name()} runs in one process; ${FLAG} is for ${names}`);
    });
}

async function loadPackage(): Promise<typeof import("@orthoblock/mpi")> {
  try {
    return await import("@orthoblock/mpi");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new InputError(`${FLAG} needs another package; run "npm install @orthoblock/mpi"`);
  }
}

function isFirstOnItsMachine(): boolean {
  const { OMPI_COMM_WORLD_LOCAL_RANK, MPI_LOCALRANKID, PALS_LOCAL_RANKID, SLURM_LOCALID } =
    process.env;
  return (
    Number(
      OMPI_COMM_WORLD_LOCAL_RANK ?? MPI_LOCALRANKID ?? PALS_LOCAL_RANKID ?? SLURM_LOCALID ?? 0,
    ) === 0
  );
}

/** Starts MPI if the arguments ask for it. It comes before parsing, so that one rank reports a bad flag. */
export async function joinJob(args: readonly string[]): Promise<void> {
  if (args.find((arg) => arg === FLAG || arg === "--") !== FLAG) return;
  try {
    const { world, evenShare } = await loadPackage();
    const all = world();
    ranks = all;
    speaks = all.rank === 0;
    ownRange = (rows) => evenShare(rows, all);
  } catch (error) {
    // Without MPI the ranks cannot confer, and what is missing may differ between machines.
    speaks = isFirstOnItsMachine();
    if (!speaks) await sleep(PATIENCE_MS);
    throw error;
  }
}

/** Ends MPI in good order. The first rank's status becomes the job's, once its output is out. */
export function leaveJob(): void {
  if (!ranks) return;
  ranks.finalize();
  ranks = undefined;
  if (!speaks) process.exitCode = 0;
}

/** For the results. */
export function rankCount(): { ranks?: number } {
  return ranks ? { ranks: ranks.size } : {};
}
