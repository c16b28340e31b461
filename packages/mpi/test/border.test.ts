import { usableCores } from "@orthoblock/core/internal";
import { describeWithMpi } from "test-support";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { coreShare } from "../src/transport/core-share.js";
import { candidates } from "../src/transport/find-library.js";
import { launchOf } from "../src/transport/launcher.js";
import { program, reports } from "./support.js";

const REFUSALS = {
  broadcast: /only a Float64Array, got Float32Array/,
  sum: /got Int32Array/,
  gather: /got Array/,
  combine: /got Uint8Array/,
  transpose: /2 ranks need as many numbers, got 1/,
  root: /root must be a rank from 0 to 1, got 2/,
  message: /got BigInt64Array/,
  receiver: /the receiver must be a rank .* got 0.5/,
  sender: /the sender must be a rank .* got -1/,
  negative: /length of a message .* got -1/,
  huge: /length of a message .* got 4294967296/,
  nested: /exchange is unfinished/,
  freed: /have been freed/,
};

afterEach(() => vi.unstubAllEnvs());

for (const mpi of ["Open MPI", "MPICH"] as const) {
  const suite = () => {
    let all = [];
    beforeAll(() => {
      program("in-worker");
      all = reports("border", 2, mpi);
    }, 120_000);

    test.each(Object.entries(REFUSALS))("refuses a bad call: %s", (name, message) => {
      for (const { refusals } of all) expect(refusals[name]).toMatch(message);
      expect(all[0].refusals[name]).toMatch(/^InputError/);
    });

    test("refuses another thread, and a call after the end", () => {
      expect(all[0].inWorker).toMatch(/started on another thread/);
      expect(all[0].finalized).toBe("InputError: MPI has been finalized");
    });

    test("shows nothing of an earlier message behind a short one", () =>
      expect(all[0].shortMessage.flat()).toEqual([1, 2, 7, 0]));

    test("leaves the code of mmap alone", () => expect(all[0].isMmapUnchanged).toBe(true));

    test("keeps no memory for an ordered reduction", () => {
      for (const { bytesPerReduction } of all) expect(bytesPerReduction).toBeLessThan(100);
    });

    test("stops looking for ghosts where the graph ends", () => {
      const [{ levels, overlap, depth }] = all;
      expect(levels).toBe(4);
      for (const [huge, enough] of [overlap, depth]) expect(huge).toBe(enough);
    });

    test("starts no threads if the program promised MPI that there are none", () => {
      expect(reports("threads", 1, mpi)[0].threads).toBe(usableCores());
      vi.stubEnv("START_SINGLE", "1");
      expect(reports("threads", 1, mpi)[0].threads).toBe(1);
    });
  };
  describeWithMpi(`the border to ${mpi}`, suite, mpi);
}

const underHydra = () => {
  test("-pmi-port gives one job, though Open MPI is installed too", () =>
    expect(reports("threads", 2, "MPICH", ["-pmi-port"]).map(({ size }) => size)).toEqual([2, 2]));

  test("a rank that is bound to a core has one thread", () =>
    expect(reports("threads", 1, "MPICH", ["-bind-to", "hwthread"])).toEqual([
      { size: 1, threads: 1, affinity: 1 },
    ]));
};
describeWithMpi("under Hydra", underHydra, "MPICH");

test("only the ranks that may run on a core divide it", () => {
  const machine = (sharers: number) => ({
    size: 2,
    gather: (own: Float64Array) => own,
    sum: (flags: Float64Array) => flags.map((flag) => flag * sharers),
  });
  expect(coreShare(machine(1))).toBe(usableCores(2));
  expect(coreShare(machine(10_000))).toBe(1);
});

test.each([
  [{}, 1, "Open MPI"],
  [{ PMI_ID: "2", MPI_LOCALNRANKS: "1" }, 3, "MPICH"],
  [{ PMIX_RANK: "5" }, 6, "Open MPI"],
  [{ PMIX_RANK: "0", SLURM_STEP_NUM_TASKS: "8" }, 8, "Open MPI"],
  [{ PALS_RANKID: "1", PMIX_RANK: "1" }, 2, "MPICH"],
  [{ OMPI_COMM_WORLD_SIZE: "1", SLURM_STEP_NUM_TASKS: "8" }, 1, "Open MPI"],
])("%j tells of %i ranks and %s", (environment, ranks, family) => {
  const launch = launchOf(environment);
  expect([launch.ranks, launch.families[0]]).toEqual([ranks, family]);
});

test("Homebrew's libraries are looked for on macOS", () => {
  const files = candidates({ env: {}, platform: "darwin" });
  expect(files).toContain("/opt/homebrew/lib/libmpi.40.dylib");
  expect(files).toContain("/opt/homebrew/lib/libmpi.12.dylib");
});
