// Each peer writes files that we read, and then checks the files that we wrote.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fromDense } from "@orthoblock/sparse";
import { describeWithTool, pythonWith, runs } from "test-support";
import { afterAll, expect, it, vi } from "vitest";
import { readMatrix, readMatrixFile, writeMatrices } from "../src/node.js";
import { rowsOf } from "./support.js";

// The peers' scripts hold the same three matrices.
const columns = [0.1, -1 / 3, 0, 0, 0, 1e-200, 0, 4, 2e200, 0, 0, 0, 0, 7, 0, 0];
const real = { rows: 4, cols: 4, data: Float64Array.from(columns) };
const complex = {
  ...real,
  data: Float64Array.from(columns.flatMap((x) => [x, 2 * x])),
  field: "complex" as const,
};
const pattern = { ...real, data: real.data.map((x) => Number(x !== 0)) };
const b = [[1], [2], [3], [4]];

const root = mkdtempSync(join(tmpdir(), "orthoblock-peers-"));
afterAll(() => rmSync(root, { recursive: true }));
const script = (name: string) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

/** A file's name says what it holds, as in "complex-csr.npz" or "real-rhs.mat". */
async function exchange(command: string, args: string[], env = process.env) {
  const folder = mkdtempSync(join(root, "peer-"));
  const forms = {
    dense: real,
    sparse: fromDense(real),
    complex,
    "complex-sparse": fromDense(complex),
  };
  await writeMatrices(
    Object.entries(forms).flatMap(([name, matrix]) =>
      ["mtx", "npy", "npz", "csv"].map((extension) => ({
        path: join(folder, `ours-${name}.${extension}`),
        matrix,
      })),
    ),
  );
  execFileSync(command, args, { cwd: folder, env, stdio: "pipe" });
  const theirs = readdirSync(folder).filter((name) =>
    /^(real|complex|pattern)-(?!.*\.info$)/.test(name),
  );
  for (const name of theirs) {
    const { matrix, rhs } = await readMatrixFile(join(folder, name));
    const expected = { real, complex, pattern }[name.split("-")[0]];
    expect(rowsOf(matrix), name).toEqual(rowsOf(expected));
    expect(rhs && rowsOf(rhs), name).toEqual(name.includes("rhs") ? b : undefined);
  }
  return { count: theirs.length, folder };
}

const scipy = pythonWith("scipy");
describeWithTool("SciPy", scipy, () => {
  it("reads our files, and we read its", async () => {
    const { count, folder } = await exchange(scipy.command, [script("with_scipy.py")]);
    expect(count).toBe(64);
    expect(rowsOf(await readMatrix(join(folder, "vector.npz")))).toEqual(b);
  });
});

describeWithTool("Octave", runs("octave-cli", ["--version"]), () => {
  it("reads our files, and we read its", async () => {
    const source = readFileSync(script("with_octave.m"), "utf8");
    expect((await exchange("octave-cli", ["--norc", "--eval", source])).count).toBe(24);
  });
});

const petsc = pythonWith("petsc4py.PETSc");
describeWithTool("PETSc", petsc, () => {
  it("loads our files through SciPy, and we read its", async () => {
    const { count, folder } = await exchange(petsc.command, [script("with_petsc.py")], petsc.env);
    expect(count).toBe(4);
    const sums = [1, 2, 3, 4, 5, 6].map((i) => [0, 1, 2, 3, 4, 5].map((j) => i + j));
    for (const size of [1, 2, 3]) {
      const [path, onWarning] = [join(folder, `sbaij-${size}.dat`), vi.fn()];
      expect(rowsOf(await readMatrix(path, { mirror: true, onWarning }))).toEqual(sums);
      await readMatrix(path, { mirror: false, onWarning });
      await readMatrix(join(folder, "real-aij.dat"), { onWarning });
      await readMatrix(path, { onWarning });
      expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/upper triangular.*mirror/)]]);
    }
  });
});
