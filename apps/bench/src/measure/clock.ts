import { setTimeout } from "node:timers/promises";

const PAUSE_MILLISECONDS: number = 5;
const MOST_PAUSES: number = 20;

export function secondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Waits until this process's threads have stopped spinning, compiling and collecting garbage. */
export async function settle(): Promise<void> {
  for (let pause = 0; pause < MOST_PAUSES; pause++) {
    const before = process.cpuUsage();
    await setTimeout(PAUSE_MILLISECONDS);
    const { user, system } = process.cpuUsage(before);
    if ((user + system) / 1000 < PAUSE_MILLISECONDS / 5) return;
  }
}
