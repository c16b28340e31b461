// What the launcher of a job leaves in the environment of each rank.
type Environment = Readonly<Record<string, string | undefined>>;

export type Family = "Open MPI" | "MPICH";

interface Marks {
  /** The libraries that can talk to it, the likelier first. */
  readonly families: readonly Family[];
  /** Variables that count some or all of the ranks, and those that number this one. */
  readonly counts: readonly string[];
  readonly numbers: readonly string[];
}

/** An MPI's own launcher comes first, because it may run inside a larger job of a scheduler. */
const LAUNCHERS: readonly Marks[] = [
  { families: ["Open MPI"], counts: ["OMPI_COMM_WORLD_SIZE"], numbers: [] },
  // Hydra, which sets no PMI_SIZE under -pmi-port; Slurm's PMI-2; Cray's PALS.
  {
    families: ["MPICH", "Open MPI"],
    counts: ["PMI_SIZE", "MPI_LOCALNRANKS"],
    numbers: ["PMI_RANK", "PMI_ID", "PALS_RANKID"],
  },
  { families: ["Open MPI", "MPICH"], counts: ["SLURM_STEP_NUM_TASKS"], numbers: ["PMIX_RANK"] },
];

export interface Launch {
  readonly families: readonly Family[];
  /** At least this many ranks were launched. */
  readonly ranks: number;
}

export function launchOf(environment: Environment): Launch {
  const valuesOf = (names: readonly string[]): number[] =>
    names.map((name) => Number.parseInt(environment[name] ?? "", 10)).filter(Number.isInteger);
  for (const { families, counts, numbers } of LAUNCHERS) {
    const bounds = [...valuesOf(counts), ...valuesOf(numbers).map((rank) => rank + 1)];
    if (bounds.length > 0) return { families, ranks: Math.max(...bounds) };
  }
  return { families: ["Open MPI", "MPICH"], ranks: 1 };
}
