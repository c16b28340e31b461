// Runs in a child process, and prints how the kernels do there.
import { float64, gram, loadBlock, plainSpace, Small } from "@orthoblock/core";
import { complex, doubleDouble, float32 } from "@orthoblock/precision";
import { ArenaMatrix, wasmSpace } from "../src/index.js";
import { runtime } from "../src/runtime.js";
import { closing, Draws } from "./draws.js";
import { workload } from "./workload.js";

const { pool, arena } = runtime();
Object.assign(pool, { leastSharedCost: 0, costBeforeStart: 0 });
const kept = new ArenaMatrix(2, 1, float64);
kept.data.set([3, 4]);

/** 1 − (1 + 2⁻³⁰)(1 − 2⁻³⁰), which is 0 if the product is rounded first. */
const cancelled = closing(wasmSpace(1), (space) => {
  const V = loadBlock(space, { rows: 1, cols: 2, data: [1, 1 + 2 ** -30] });
  space.subtractProduct(
    V.column(0),
    V.column(1),
    Small.of(float64, 1, 1, () => 1 - 2 ** -30),
  );
  const result = new Float64Array(1);
  space.read(V.column(0), result);
  return result[0];
});

const roundoffs = [float64, float32, complex(float64), complex(float32)].flatMap((arithmetic) => {
  const [tuned, plain] = [wasmSpace, plainSpace].map((open) =>
    closing(open(6007, { arithmetic, threads: 2 } as object), workload),
  );
  return plain.map((M, k) => tuned[k].minus(M).norm() / M.norm() / arithmetic.unitRoundoff);
});
const [G, exact] = [wasmSpace, plainSpace].map((open) =>
  closing(open(1001), (space) => space.reduce(gram(new Draws(1).block(space, 3), doubleDouble))[0]),
);
roundoffs.push(G.minus(exact).norm() / exact.norm() / doubleDouble.unitRoundoff);
arena.allocate(2 ** 24, "growth");

console.log(
  JSON.stringify({
    cancelled,
    roundoffs: Math.max(...roundoffs),
    shared: !(arena.memory.buffer instanceof ArrayBuffer),
    workers: pool.workers.length,
    kept: [...kept.data],
  }),
);
