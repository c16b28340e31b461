import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { InputError } from "@orthoblock/core";
import { FormatError } from "@orthoblock/io";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { checkOutputPaths, readMatrix, writeMatrices, writeMatrix } from "../src/node.js";
import { encoded, npy } from "./support.js";

vi.mock("node:fs", async (original) => {
  const real = await original<typeof fs>();
  const { accessSync, createWriteStream, renameSync } = real;
  return {
    ...real,
    accessSync: vi.fn(accessSync),
    createWriteStream: vi.fn(createWriteStream),
    renameSync: vi.fn(renameSync),
  };
});
const realFs = await vi.importActual<typeof fs>("node:fs");

const matrix = { rows: 2, cols: 1, data: Float64Array.of(1.5, -0), field: "real" as const };
const isPosix = process.platform !== "win32";

let folder: string;
const at = (name: string) => join(folder, name);
const listing = () => fs.readdirSync(folder).sort();

function put(name: string, content: Uint8Array | string) {
  fs.writeFileSync(at(name), content);
  return at(name);
}

const systemError = (code: string) =>
  Object.assign(new Error(code), { code, errno: -9999, syscall: "mock" });

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "orthoblock-io-"));
});

afterEach(() => {
  vi.resetAllMocks();
  fs.rmSync(folder, { recursive: true });
});

describe("readMatrix", () => {
  const file = encoded(matrix, "mtx");
  const zipped = gzipSync(file);

  it("goes by content, not by name", async () => {
    expect(await readMatrix(put("a.npy", zipped))).toEqual(matrix);
    expect(await readMatrix(put("a.mtx.gz", encoded(matrix, "npy")))).toEqual(matrix);
  });

  it("reads gzip of several members", async () => {
    const members = [file.subarray(0, 50), file.subarray(50)].map((part) => gzipSync(part));
    expect(await readMatrix(put("a", Buffer.concat(members)))).toEqual(matrix);
  });

  it("reports progress up to the file's size", async () => {
    const large = npy("<f8", "(300000,)", Buffer.alloc(2_400_000));
    const onProgress = vi.fn();
    await readMatrix(put("a", large), { onProgress });
    expect(onProgress.mock.calls.length).toBeGreaterThan(1);
    expect(onProgress).toHaveBeenLastCalledWith(large.length, large.length);
  });

  it.runIf(isPosix)("reads a pipe that delivers gzip's signature in two parts", async () => {
    execFileSync("mkfifo", [at("pipe")]);
    const writer = open(at("pipe"), "w");
    const onProgress = vi.fn();
    const result = readMatrix(at("pipe"), { onProgress });
    const pipe = await writer;
    await pipe.write(zipped.subarray(0, 1));
    await vi.waitUntil(() => onProgress.mock.calls.length > 0, { timeout: 60_000 });
    await pipe.write(zipped.subarray(1));
    await pipe.close();
    expect(await result).toEqual(matrix);
    expect(onProgress).toHaveBeenLastCalledWith(zipped.length, 0);
  });

  it("names a missing file and a folder", async () => {
    await expect(readMatrix(at("no"))).rejects.toMatchObject({
      name: "InputError",
      message: `${at("no")}: cannot read: no such file or directory`,
    });
    await expect(readMatrix(folder)).rejects.toThrow(`${folder}: this is a folder`);
    await expect(readMatrix("a\0b")).rejects.toThrow(InputError);
  });

  it.each([
    ["the file is empty", Buffer.alloc(0)],
    ["the file is empty", gzipSync("")],
    ["truncated gzip stream", zipped.subarray(0, 30)],
    ["truncated gzip stream", zipped.subarray(0, -1)],
    ["damaged gzip stream", Buffer.concat([zipped.subarray(0, -8), Buffer.alloc(8)])],
    ["unknown format: this is gzip data", gzipSync(zipped)],
  ])("refuses with: %s", async (cause, content) => {
    const result = readMatrix(put("a", content));
    await expect(result).rejects.toThrow(FormatError);
    await expect(result).rejects.toThrow(`${at("a")}: ${cause}`);
  });
});

describe("writeMatrices", () => {
  const outputs = (...names: string[]) => names.map((name) => ({ path: at(name), matrix }));

  function expectOnlyTheOldFile() {
    expect(listing()).toEqual(["old.mtx"]);
    expect(fs.readFileSync(at("old.mtx"), "utf8")).toBe("old");
  }

  it.each(["mtx", "npy", "csv"] as const)("writes .%s, plain and gzipped", async (format) => {
    const [plain, zipped] = [`a.b.${format}`, `b.${format.toUpperCase()}.gz`];
    put(plain, "old");
    await writeMatrices(outputs(plain, zipped));
    expect(listing()).toEqual([plain, zipped]);
    expect(fs.readFileSync(at(plain))).toEqual(encoded(matrix, format));
    expect(gunzipSync(fs.readFileSync(at(zipped)))).toEqual(encoded(matrix, format));
  });

  it("writes a vector with one dimension", async () => {
    await writeMatrix(at("x.npy"), matrix, { vector: true });
    expect(fs.readFileSync(at("x.npy"), "latin1")).toContain("'shape': (2,)");
  });

  it.runIf(isPosix)("writes through links and keeps permissions", async () => {
    fs.chmodSync(put("old.mtx", "old"), 0o660);
    fs.symlinkSync("old.mtx", at("link.mtx"));
    fs.symlinkSync("new.mtx", at("dangling.mtx"));
    await writeMatrices(outputs("link.mtx", "dangling.mtx"));
    for (const name of ["old.mtx", "new.mtx"]) expect(await readMatrix(at(name))).toEqual(matrix);
    expect(fs.statSync(at("old.mtx")).mode & 0o777).toBe(0o660);
  });

  it("changes nothing if a later matrix is bad", async () => {
    put("old.mtx", "old");
    const bad = { path: at("b.npy"), matrix: { ...matrix, data: Float64Array.of(1, Number.NaN) } };
    await expect(writeMatrices([...outputs("old.mtx", "a.csv"), bad])).rejects.toThrow(
      `${bad.path}: the entry at row 2, column 1 is NaN`,
    );
    expectOnlyTheOldFile();
  });

  it("changes nothing if the disk fills up", async () => {
    put("old.mtx", "old");
    vi.mocked(fs.createWriteStream).mockImplementationOnce((...args) => {
      const stream = realFs.createWriteStream(...args);
      stream._write = (_chunk, _encoding, done) => done(systemError("ENOSPC"));
      stream._writev = (_chunks, done) => done(systemError("ENOSPC"));
      return stream;
    });
    await expect(writeMatrix(at("old.mtx"), matrix)).rejects.toThrow(
      `${at("old.mtx")}: cannot write: ENOSPC`,
    );
    expectOnlyTheOldFile();
  });

  it("undoes earlier renames if a later one fails", async () => {
    put("old.mtx", "old");
    vi.mocked(fs.renameSync).mockImplementation((from, to) => {
      if (String(to).endsWith("b.npy")) throw systemError("EBUSY");
      realFs.renameSync(from, to);
    });
    await expect(writeMatrices(outputs("old.mtx", "a.csv", "b.npy"))).rejects.toThrow("b.npy");
    expectOnlyTheOldFile();
  });

  it("cleans up if the process exits meanwhile, and then stops listening", async () => {
    const before = process.listeners("exit");
    const result = writeMatrix(at("a.mtx"), matrix);
    expect(listing()).toHaveLength(1);
    for (const listener of process.listeners("exit")) if (!before.includes(listener)) listener(130);
    expect(listing()).toEqual([]);
    await expect(result).rejects.toThrow(InputError);
    expect(process.listeners("exit")).toEqual(before);
  });

  it("refuses two outputs to one file", async () => {
    const twice = [...outputs("a.mtx"), { path: `${folder}/./a.mtx`, matrix }];
    await expect(writeMatrices(twice)).rejects.toThrow("two outputs");
    expect(listing()).toEqual([]);
  });
});

describe("checkOutputPaths", () => {
  it("creates nothing", () => {
    checkOutputPaths(at("a.csv.gz"));
    expect(listing()).toEqual([]);
  });

  it.each([
    ["a.txt", "unknown extension"],
    ["a.gz", "unknown extension"],
    ["mtx", "unknown extension"],
    ["no/a.mtx", "cannot write: its folder does not exist"],
    ["file/a.mtx", "cannot write"],
    ["folder.mtx", "this is a folder"],
  ])("refuses %s", (name, cause) => {
    put("file", "");
    fs.mkdirSync(at("folder.mtx"));
    expect(() => checkOutputPaths(at(name))).toThrow(InputError);
    expect(() => checkOutputPaths(at(name))).toThrow(`${at(name)}: ${cause}`);
  });

  it("refuses an unwritable folder", () => {
    // Permissions do not bind the superuser, so the refusal is simulated.
    vi.mocked(fs.accessSync).mockImplementationOnce(() => {
      throw systemError("EACCES");
    });
    expect(() => checkOutputPaths(at("a.mtx"))).toThrow("a.mtx: cannot write: EACCES");
    expect(fs.accessSync).toHaveBeenCalledWith(fs.realpathSync.native(folder), expect.anything());
  });
});
