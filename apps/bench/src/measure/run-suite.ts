import { fork } from "node:child_process";
import { once } from "node:events";
import { programFile } from "../paths.js";
import type { Settings } from "../settings.js";
import type { Row } from "./row.js";

const LONGEST_SUITE_MILLISECONDS: number = 480_000;

/** In a process of its own, so that it inherits no heap and no threads, and its crash ends nothing else. */
export async function runSuite(
  name: string,
  settings: Settings,
  onRow: (row: Row) => void,
): Promise<{ rows: Row[]; seconds: number; complete: boolean }> {
  const rows: Row[] = [];
  const start = performance.now();
  const child = fork(programFile("suite"), [name, JSON.stringify(settings)], {
    timeout: LONGEST_SUITE_MILLISECONDS,
  });
  child.on("message", (row: Row) => {
    rows.push(row);
    onRow(row);
  });
  const [status] = await once(child, "close");
  return { rows, seconds: Math.round((performance.now() - start) / 1000), complete: status === 0 };
}
