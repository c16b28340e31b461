import { allocateArray, formatBytes, MemoryError, requireMemory } from "@orthoblock/core";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { availableOnLinux } from "../src/memory-left.js";

it.each([
  [0, "0 bytes"],
  [1536, "1.5 KiB"],
  [8e9, "7.45 GiB"],
  [8e12, "7.28 TiB"],
])("writes %d bytes as %s", (bytes, text) => expect(formatBytes(bytes)).toBe(text));

it("refuses more than the machine has, before the system hands out untouched pages", () => {
  const tooMuch = () => allocateArray(Float64Array, 1e13, "a basis");
  expect(tooMuch).toThrow(MemoryError);
  expect(tooMuch).toThrow(/^not enough memory: a basis needs 72.8 TiB, and .* is left$/);
});

it("turns a failed allocation into the same error", () => {
  class Unavailable {
    static BYTES_PER_ELEMENT = 8;
    constructor() {
      throw new RangeError("Array buffer allocation failed");
    }
  }
  expect(() => allocateArray(Unavailable, 128, "a basis")).toThrow(
    "not enough memory: a basis needs 1 KiB",
  );
});

describe("what is available on Linux", () => {
  const GIB = 2 ** 30;
  const meminfo = (swapGiB = 0) =>
    `MemTotal:       ${64 * 2 ** 20} kB\nMemFree:        1024 kB\n` +
    `MemAvailable:   ${10 * 2 ** 20} kB\nSwapFree:       ${swapGiB * 2 ** 20} kB\n`;
  const gibibytes = (files: Record<string, string>) =>
    availableOnLinux((path) => files[path]) / GIB;

  it("is what other processes have left, with the free swap", () => {
    expect(gibibytes({ "/proc/meminfo": meminfo() })).toBe(10);
    expect(gibibytes({ "/proc/meminfo": meminfo(2) })).toBe(12);
  });

  it("is what the tightest control group of version 2 has left, counting its caches as free", () => {
    const files = {
      "/proc/meminfo": meminfo(),
      "/proc/self/mountinfo": "30 23 0:26 / /cg rw - cgroup2 cgroup2 rw\n",
      "/proc/self/cgroup": "0::/job/task\n",
      "/cg/job/memory.max": `${8 * GIB}\n`,
      "/cg/job/memory.current": `${7 * GIB}\n`,
      "/cg/job/memory.stat": `file ${4 * GIB}\ninactive_file ${2 * GIB}\nactive_file ${GIB}\n`,
      "/cg/job/task/memory.max": "max\n",
      "/cg/job/task/memory.current": `${GIB}\n`,
    };
    expect(gibibytes(files)).toBe(4);
  });

  it.each([
    [4, 2],
    [1, 0],
    [2 ** 33, 10],
  ])("under a limit of %d GiB of version 1 is %d GiB", (limit, left) => {
    const files = {
      "/proc/meminfo": meminfo(),
      "/proc/self/mountinfo": "40 36 0:36 / /cg rw - cgroup cgroup rw,memory\n",
      "/proc/self/cgroup": "4:memory:/\n",
      "/cg/memory.limit_in_bytes": `${limit * GIB}\n`,
      "/cg/memory.usage_in_bytes": `${3 * GIB}\n`,
      "/cg/memory.stat": `inactive_file 0\ntotal_inactive_file ${GIB}\n`,
    };
    expect(gibibytes(files)).toBe(left);
  });

  it("is unbounded where nothing can be read", () =>
    expect(gibibytes({})).toBe(Number.POSITIVE_INFINITY));

  it.runIf(process.platform === "linux")(
    "bounds a request that the total memory would hold",
    () => {
      const files = vi
        .spyOn(process.getBuiltinModule("fs"), "readFileSync")
        .mockImplementation((path) =>
          path === "/proc/meminfo" ? "MemAvailable: 262144 kB\nSwapFree: 0 kB\n" : "",
        );
      onTestFinished(() => files.mockRestore());
      expect(() => requireMemory(GIB / 2, "a basis")).toThrow("needs 512 MiB, and 256 MiB is left");
    },
  );
});
