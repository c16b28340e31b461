import { gram, inner, leafFactors, readBlock, Small } from "@orthoblock/core";
import { spaceOn } from "@orthoblock/kernels";
import { beforeAll, describe, expect, it } from "vitest";
import { closing, Draws } from "../../kernels/test/draws.js";
import {
  arithmetics,
  expectClose,
  expectSame,
  onBoth,
  subject,
} from "../../kernels/test/support.js";
import { workload } from "../../kernels/test/workload.js";
import type { InstructionSet } from "../src/index.js";
import { NativeMachine } from "../src/machine.js";
import type { Runtime } from "../src/runtime.js";

const SHARED_FILES = [
  "operations",
  "operators",
  "sparse",
  "powers",
  "sketch",
  "mixed-precision",
  "dense",
  "large-small",
];

/** The shared tests have at most 11 columns, and these register blocks and panels are wider. */
function wideBlocks() {
  describe.each(arithmetics)("wide blocks in $id", (arithmetic) => {
    const shapes = [
      [77, 13, 17],
      [45, 23, 9],
      [70, arithmetic.field === "real" ? 101 : 51, 7],
    ];

    it.each(shapes)("agree with the plain space on %d×%d and %d more", (rows, cols, others) => {
      const results = onBoth(rows, arithmetic, (space, draws) => {
        const [X, Y] = [draws.block(space, cols), draws.block(space, others)];
        space.subtractProduct(X, Y, draws.small(arithmetic, others, cols));
        space.solveRight(X, draws.triangle(arithmetic, cols));
        space.subtractProduct(Y.slice(0, 3), X, draws.small(arithmetic, cols, 3, 1 / cols));
        space.multiplyRight(Y, draws.small(arithmetic, others, others));
        const sums = space.reduce(gram(X), inner(X, Y), inner(Y, X));
        return [...sums, readBlock(space, X), readBlock(space, Y)];
      });
      for (const pair of results) expectClose(...pair, 16);
    });

    it.each(shapes)("get an accurate Householder QR on %d×%d", (rows, cols) =>
      closing(spaceOn(subject.machine, rows, { arithmetic }), (space) => {
        const X = new Draws(3).block(space, cols);
        const A = readBlock(space, X);
        const [R] = space.reduce(leafFactors(X, [0, rows]));
        const Q = readBlock(space, X.slice(0, R.rows));
        expectClose(Q.adjointTimes(Q), Small.identity(arithmetic, R.rows), 16);
        expectClose(Q.times(R), A, 16);
      }),
    );
  });
}

function sameBits(runtime: () => Runtime, set: InstructionSet) {
  const tasksOfWorkers = () => {
    const answer = new Float64Array(2);
    runtime().addon.countTasks(answer);
    return answer[1];
  };
  it.each(arithmetics)("1, 2 and 5 threads give the same bits in $id", (arithmetic) => {
    const machine = new NativeMachine(runtime(), set, 0);
    const run = (threads) => closing(spaceOn(machine, 9001, { arithmetic, threads }), workload);
    const before = tasksOfWorkers();
    const expected = run(1);
    expect(tasksOfWorkers()).toBe(before);
    for (const threads of [2, 5]) {
      // Workers come in their own time, so this repeats until they have taken part.
      for (const wanted = tasksOfWorkers() + 3; tasksOfWorkers() < wanted; )
        for (const [k, actual] of run(threads).entries()) expectSame(actual, expected[k]);
    }
  });
}

/**
 * Adds the property tests of the WebAssembly kernels to the current suite, on native ones. All builds
 * have the same source, so to save time most get only a share of the random cases.
 */
export async function kernelSuite(
  runtime: () => Runtime,
  set: InstructionSet,
  shareOfRuns = 1 / 3,
) {
  beforeAll(() => {
    subject.machine = new NativeMachine(runtime(), set);
    subject.shareOfRuns = shareOfRuns;
  });
  // The query makes each suite evaluate the file anew.
  for (const file of SHARED_FILES)
    await import(/* @vite-ignore */ `../../kernels/test/${file}.test.ts?${set}`);
  await import(/* @vite-ignore */ `../../direct/test/factors.test.ts?${set}`);
  wideBlocks();
  sameBits(runtime, set);
}
