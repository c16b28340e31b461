import { randomBytes } from "node:crypto";
import { chmodSync, createWriteStream, linkSync, openSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Target } from "./output-path.js";

/** For steps whose failure must not hide the result or the first error. */
function attempt(step: () => void): void {
  try {
    step();
  } catch {}
}

/** An output that is written beside its target, and takes the target's place in one step. */
export class StagedFile {
  private readonly draft: string;
  private readonly backup: string;
  private isCommitted: boolean = false;

  constructor(private readonly target: Target) {
    const stem = join(dirname(target.realPath), `.orthoblock-${randomBytes(8).toString("hex")}`);
    this.draft = `${stem}.tmp`;
    this.backup = `${stem}.old`;
  }

  async write(chunks: Iterable<Uint8Array>): Promise<void> {
    const { mode, isGzipped } = this.target;
    // Opened at once, so that the file cannot appear after a clean-up.
    const file = createWriteStream(this.draft, { fd: openSync(this.draft, "wx", mode) });
    const source = Readable.from(chunks, { objectMode: false });
    await (isGzipped ? pipeline(source, createGzip(), file) : pipeline(source, file));
    // Opening applied the umask. Some file systems have no permissions to set.
    if (mode !== undefined) attempt((): void => chmodSync(this.draft, mode));
  }

  commit(): void {
    const { realPath, mode } = this.target;
    if (mode !== undefined) attempt((): void => linkSync(realPath, this.backup));
    renameSync(this.draft, realPath);
    this.isCommitted = true;
  }

  /** Undoes `commit`. Getting an older file back needs a file system with hard links. */
  rollBack(): void {
    if (!this.isCommitted) return;
    const { realPath, mode } = this.target;
    attempt((): void =>
      mode === undefined ? rmSync(realPath) : renameSync(this.backup, realPath),
    );
  }

  cleanUp(): void {
    for (const path of [this.draft, this.backup]) attempt((): void => rmSync(path));
  }
}
