import { spawnSync } from "node:child_process";
import { describeWithMpi, type Mpi, mpirun } from "test-support";
import { expect, test } from "vitest";
import { program } from "./support.js";

function fail(scenario: string, count: number, mpi?: Mpi) {
  const { status, stdout, stderr } = mpirun(count, [program("failures"), scenario], mpi);
  expect(status, "the job must end by itself").not.toBeNull();
  expect(stdout).not.toContain("went on");
  return { status, stderr, lines: stderr.match(/^orthoblock: .*/gm) ?? [] };
}

const ONE_LINE = {
  nan: /rank 2: X has NaN in row 4, column 1/,
  columns: /rank 0: .* rank 2 differs in .*the number of columns \(2 here\)/,
  option: /rank 0: .* rank 2 differs in .*restart \(30 here\)/,
  everywhere: /rank 0: .*gmers.*gmres/,
  length: /rank \d: (b has 11 entries, but A has 12 rows|the ranks hold 35 rows)/,
  pivot: /rank 2: .*pivot/,
  throws: /rank 2: RangeError: the mesh is torn/,
  rejects: /rank 2: RangeError: the mesh is torn/,
  truncated: /rank 2: MPI_Waitall failed: MPI_ERR_/,
  exits: /rank 2: the process exited in the middle of a call/,
};

describeWithMpi("a fault on one rank ends the job", () => {
  test.each(Object.entries(ONE_LINE))("%s: with one line and status 2", (scenario, message) => {
    const { status, lines } = fail(scenario, 3);
    expect(lines).toEqual([expect.stringMatching(message)]);
    expect(status).toBe(2);
  });

  test("a killed rank is named by the launcher", () => {
    const { status, stderr } = fail("killed", 3);
    expect(stderr).toMatch(/rank 2 .*signal 9/);
    expect(status).not.toBe(0);
  });

  test("an exception in the user's own program does not leave the others waiting", () => {
    const { status, stderr } = fail("outside", 2);
    expect(stderr).toContain("the mesh is torn");
    expect(status).toBe(1);
  });
});

const underMpich = () => {
  test("an exception in an operator ends the job", () => {
    const { status, lines } = fail("throws", 2, "MPICH");
    expect(lines).toEqual(["orthoblock: rank 1: RangeError: the mesh is torn"]);
    expect(status).toBe(2);
  });

  test("so does a killed rank", () => expect(fail("killed", 2, "MPICH").status).not.toBe(0));
};
describeWithMpi("under MPICH", underMpich, "MPICH");

const withLibrary = (file: string, more = {}) =>
  `${spawnSync(process.execPath, [program("failures"), "nan"], { env: { ...process.env, ORTHOBLOCK_MPI_LIBRARY: file, ...more } }).stderr}`;

test("a library that is there but cannot be loaded gives the loader's own words", () => {
  expect(withLibrary(program("failures"))).toMatch(/could not be loaded .*(ELF header|mach-o)/);
});

test("without an MPI library the message says what to install", () => {
  expect(withLibrary("libabsent.so")).toMatch(
    /no MPI library .*libabsent.*install Open MPI or MPICH/,
  );
});

describeWithMpi(
  "a library that does not belong to the launcher",
  () =>
    test.each([
      ["OMPI_COMM_WORLD_SIZE", "4"],
      ["MPI_LOCALNRANKS", "4"],
      ["PALS_RANKID", "3"],
      ["SLURM_STEP_NUM_TASKS", "4"],
    ])("is refused by %s", (variable, value) => {
      expect(withLibrary("libmpich.so.12", { [variable]: value })).toContain(
        "4 ranks were launched, but the MPI library sees only one",
      );
    }),
  "MPICH",
);
