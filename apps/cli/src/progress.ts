import { writeSync } from "node:fs";
import { ranks, speaks } from "./cluster/job.js";
import { launcherHasTerminal } from "./cluster/terminal.js";

/** Short work shows only the names of its steps. */
const QUIET_MILLISECONDS: number = 400;
const REFRESH_MILLISECONDS: number = 100;
const ERASE_LINE: string = "\r\x1b[K";

let next: number = QUIET_MILLISECONDS;
let visible: boolean = false;
let isWatched: boolean | undefined;

// The library is synchronous, so the line cannot wait for the event loop.
function draw(text: string): void {
  try {
    writeSync(2, ERASE_LINE + text);
    visible = text !== "";
  } catch {
    // A terminal that is busy or gone must not end the work.
  }
}

/** Names the step that begins, if standard error is a terminal. */
export function showStep(text: string): void {
  isWatched ??= speaks && (process.stderr.isTTY || (ranks !== undefined && launcherHasTerminal()));
  if (!isWatched) return;
  const line = `${text} (${(performance.now() / 1000).toFixed(1)} s)`;
  draw(line.slice(0, (process.stderr.columns || 80) - 1));
}

/** Updates the line, at most ten times a second. */
export function showProgress(describe: () => string): void {
  if (performance.now() < next) return;
  next = performance.now() + REFRESH_MILLISECONDS;
  showStep(describe());
}

export function clearProgress(): void {
  if (visible) draw("");
}
