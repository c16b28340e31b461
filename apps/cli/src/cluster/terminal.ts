import { readlinkSync } from "node:fs";

/**
 * Whether the launcher passes this rank's standard error on to a terminal. The rank itself has only a
 * pipe. It can be seen on Linux, where the launcher is its parent.
 */
export function launcherHasTerminal(): boolean {
  try {
    const [own, parent] = ["self", process.ppid].map((id) => readlinkSync(`/proc/${id}/fd/2`));
    return own.startsWith("pipe:") && /^\/dev\/(pts\/|tty)/.test(parent) && isLaunched();
  } catch {
    return false;
  }
}

/** Otherwise the parent is a shell, and the pipe is the user's. */
function isLaunched(): boolean {
  return /mpirun|mpiexec|orterun|prterun|prte$/.test(readlinkSync(`/proc/${process.ppid}/exe`));
}
