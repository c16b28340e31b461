import { gram, type Small, type Space, WorkerError } from "@orthoblock/core";
import { doubleDouble } from "@orthoblock/precision";
import { qr } from "orthoblock";
import { afterEach, describe, expect, it, vi } from "vitest";
import { wasmSpace } from "../src/index.js";
import { runtime } from "../src/runtime.js";
import { claim } from "../src/threads/protocol.js";
import { closing, Draws } from "./draws.js";
import { arithmetics, expectSame } from "./support.js";
import { workload } from "./workload.js";

const { pool, arena } = runtime();

// First, while no worker has started.
it("starts no worker for a thousand factorizations of 100×5", () => {
  const X = new Draws(1).dense("real", 100, 5);
  for (let call = 0; call < 1000; call++) qr(X, { backend: "wasm", threads: 2 });
  expect(pool.workers).toHaveLength(0);
});

/** Repeats `work` until workers, which start in their own time, have run this many of its chunks. */
function withWorkers(chunks: number, work: () => void) {
  Object.assign(pool, { leastSharedCost: 0, costBeforeStart: 0 });
  const wanted = pool.chunksRunByWorkers + chunks;
  while (pool.chunksRunByWorkers < wanted) work();
}

function sameBitsOnThreads(open: (threads: number) => Space, work: (space: Space) => Small[]) {
  const expected = closing(open(1), work);
  for (const threads of [2, 3]) {
    withWorkers(30, () => {
      for (const [k, actual] of closing(open(threads), work).entries())
        expectSame(actual, expected[k]);
    });
    expect(pool.workers.length).toBeGreaterThanOrEqual(threads - 1);
  }
}

describe("1, 2 and 3 threads give the same bits", () => {
  it.each(arithmetics)("in $id", (arithmetic) =>
    sameBitsOnThreads((threads) => wasmSpace(40_003, { arithmetic, threads }), workload),
  );

  it("in double-double sums", () =>
    sameBitsOnThreads(
      (threads) => wasmSpace(40_003, { threads }),
      (space) => space.reduce(gram(new Draws(1).block(space, 8), doubleDouble)),
    ));
});

describe("a failing worker", () => {
  const data = new Draws(1).dense("real", 20_000, 16);
  const compute = (threads = 2) =>
    closing(wasmSpace(data.rows, { threads }), (space) => {
      const X = space.allocate(data.cols);
      space.write(X, data);
      return space.reduce(gram(X))[0];
    });
  const expectRecovery = (inUse: number) => {
    vi.restoreAllMocks();
    expect(arena.bytesInUse).toBe(inUse);
    withWorkers(10, () => expectSame(compute(), compute(1)));
  };
  const { patienceMilliseconds } = pool;
  afterEach(() => {
    vi.restoreAllMocks();
    pool.patienceMilliseconds = patienceMilliseconds;
  });

  it("that traps gives a WorkerError, and the next call works", () => {
    withWorkers(10, compute);
    const [inUse, run] = [arena.bytesInUse, pool.run.bind(pool)];
    vi.spyOn(pool, "run").mockImplementation((job) => {
      arena.words[job.address / 4] = 0; // Its task is now no function.
      run(job);
    });
    const before = pool.chunksRunByWorkers;
    inCallersFirstChunk(() => {
      while (pool.chunksRunByWorkers === before);
    });
    expect(compute).toThrow(
      new WorkerError("a kernel trapped on one of the threads; try again, or set threads to 1"),
    );
    expectRecovery(inUse);
  });

  it("that dies in its work gives a WorkerError, and the next call works", async () => {
    withWorkers(10, compute);
    const inUse = arena.bytesInUse;
    pool.patienceMilliseconds = 300;
    // What the caller sees of such a death: a chunk is claimed, and then nothing happens.
    const notify = Atomics.notify;
    await Promise.all(pool.workers.map((worker) => worker.terminate()));
    vi.spyOn(Atomics, "notify").mockImplementation((control, index) => {
      expect(claim(control, 1)).toBeGreaterThanOrEqual(0);
      return notify(control, index);
    });
    expect(compute).toThrow(
      new WorkerError("a worker thread died during its work; try again, or set threads to 1"),
    );
    expectRecovery(inUse);
  });

  it("that dies while idle costs no result", async () => {
    withWorkers(10, compute);
    await Promise.all(pool.workers.map((worker) => worker.terminate()));
    expectSame(compute(), compute(1));
  });

  /** The caller runs no chunk of its own, and does `work` in place of its first. */
  function inCallersFirstChunk(work: () => void) {
    let claimed = 0;
    vi.spyOn(pool as unknown as { kernels: object }, "kernels", "get").mockReturnValue({
      runChunk: () => claimed++ === 0 && work(),
      heartbeat: () => 0,
    });
  }
});

it.each([0, 1.5, Number.NaN])("refuses %d threads", (threads) =>
  expect(() => wasmSpace(4, { threads })).toThrow("threads must be a whole number of at least 1"),
);
