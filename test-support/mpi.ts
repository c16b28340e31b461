import { spawnSync } from "node:child_process";
import { describeIf } from "./data.js";

const IS_ROOT = process.getuid?.() === 0;

/** Debian's names first, because its plain mpirun is whichever was installed last. */
const LAUNCHERS = {
  "Open MPI": {
    names: ["mpirun.openmpi", "mpirun"],
    mark: /Open MPI|OpenRTE/,
    flags: ["--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1"].concat(
      ["--mca", "pml", "ob1", "--mca", "btl", "self,vader"],
      IS_ROOT ? ["--allow-run-as-root"] : [],
    ),
  },
  MPICH: { names: ["mpirun.mpich", "mpirun"], mark: /HYDRA/, flags: [] },
};
export type Mpi = keyof typeof LAUNCHERS;

function launcherOf(mpi: Mpi) {
  const { names, mark } = LAUNCHERS[mpi];
  return names.find((name) => mark.test(`${spawnSync(name, ["--version"]).stdout}`));
}

export const describeWithMpi = (name: string, suite: () => void, mpi: Mpi = "Open MPI") =>
  describeIf(launcherOf(mpi) !== undefined, `${mpi} is not installed`, name, suite);

/** Runs Node with these arguments on real ranks. A job that hangs has the status null. */
export function mpirun(count: number, args: string[], mpi: Mpi = "Open MPI", flags: string[] = []) {
  const command = [...LAUNCHERS[mpi].flags, ...flags, "-n", `${count}`, process.execPath, ...args];
  const options = { encoding: "utf8", timeout: 280_000, stdio: ["ignore", "pipe", "pipe"] };
  const { status, error, stdout, stderr } = spawnSync(launcherOf(mpi), command, options);
  return { status: error ? null : status, stdout, stderr };
}
