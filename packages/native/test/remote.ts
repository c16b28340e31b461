// The addon's calls in another process, for builds that Node cannot load: see remote.c.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  closeSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect } from "vitest";
import type { Addon } from "../src/addon.js";
import { compile, type Recipe } from "../src/compile.js";
import { instructionSetsOf } from "../src/instruction-sets.js";
import type { Runtime } from "../src/runtime.js";

const ENTRIES = ["", "Int32Array", "Float32Array", "Float64Array"];
const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

function connect(folder: string, command: string) {
  execFileSync("mkfifo", ["in", "out"], { cwd: folder });
  const child = spawn("sh", ["-c", `exec ${command} <in >out 2>log`], { cwd: folder });
  const exit = once(child, "exit");
  const [to, from] = [openSync(join(folder, "in"), "w"), openSync(join(folder, "out"), "r")];
  const log = () => readFileSync(join(folder, "log"), "utf8");

  const move = (act: typeof readSync, file: number, array) => {
    const bytes = bytesOf(array);
    for (let done = 0, count = 0; done < bytes.length; done += count) {
      count = act(file, bytes, done, bytes.length - done, null);
      if (count === 0) throw new Error(`the kernels' process died:\n${log()}`);
    }
  };
  const call = (name: string, ...arrays) => {
    move(writeSync, to, Buffer.from(name.padEnd(16, "\0")));
    move(writeSync, to, Uint32Array.of(arrays.length));
    for (const array of arrays) {
      move(
        writeSync,
        to,
        Uint32Array.of(ENTRIES.indexOf(array.constructor.name), array.byteLength),
      );
      move(writeSync, to, array);
    }
    const reply = Buffer.alloc(128);
    for (const array of [reply, ...arrays]) move(readSync, from, array);
    const fault = reply.toString().trim();
    if (fault) throw Object.assign(new Error(fault), { code: "EINVAL" });
  };
  const close = async () => {
    closeSync(to);
    const [status] = await exit;
    closeSync(from);
    return { status, log: log() };
  };
  return { addon: new Proxy({}, { get: (_, name) => call.bind(null, name) }) as Addon, close };
}

/** Builds and starts the process before the current suite, and expects a clean exit after it. */
export function remoteRuntime(recipe: Omit<Recipe, "entry">, launcher = ""): () => Runtime {
  const folder = mkdtempSync(join(tmpdir(), "orthoblock-remote-"));
  let remote: ReturnType<typeof connect>;
  beforeAll(async () => {
    const entry = fileURLToPath(new URL("remote.c", import.meta.url));
    await compile({ ...recipe, entry }, join(folder, "kernels"));
    remote = connect(folder, `${launcher} ./kernels`);
  }, 600_000);
  afterAll(async () => {
    const end = await remote?.close();
    rmSync(folder, { recursive: true });
    expect(end).toEqual({ status: 0, log: "" });
  });
  // Arrays without slack, and full of NaN as used ones may be.
  const spares = { take: (bytes) => new Float64Array(Math.ceil(bytes / 8)).fill(NaN), give() {} };
  return () => ({ addon: remote.addon, instructionSets: instructionSetsOf(remote.addon), spares });
}
