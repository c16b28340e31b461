import {
  compose,
  float64,
  gram,
  leafFactors,
  leastSingularPair,
  loadBlock,
  lookUp,
  readBlock,
  Small,
  sketchOf,
  spectralNorm,
} from "@orthoblock/core";
import { wasmSpace } from "@orthoblock/kernels";
import { muscles } from "@orthoblock/muscles";
import { complex } from "@orthoblock/precision";
import { skeletons } from "@orthoblock/skeletons";

const find = (kind, list) => (name) => (typeof name === "string" ? lookUp(kind, name, list) : name);
export const muscleOf = find("muscle", muscles);
export const skeletonOf = find("skeleton", skeletons);

export const pair = (skeleton, muscle, blockSize) =>
  compose(skeletonOf(skeleton), muscleOf(muscle), { blockSize });

/** At least float64, so that a measure adds little error of its own. */
export function lifted(M: Small) {
  if (M.arithmetic.unitRoundoff <= float64.unitRoundoff) return M;
  return M.in(M.arithmetic.field === "complex" ? complex(float64) : float64);
}

function onLoaded(M: Small, work) {
  const space = wasmSpace(M.rows);
  try {
    const view = space.withArithmetic(M.arithmetic);
    return work(view, loadBlock(view, M));
  } finally {
    space.close();
  }
}

export const sketched = (sketch, M: Small): Small =>
  onLoaded(lifted(M), (space, X) => space.reduce(sketchOf(X, sketch))[0]);

export function lossOf(M: Small) {
  const G = onLoaded(lifted(M), (space, X) => space.reduce(gram(X))[0]);
  return G.isFinite() ? spectralNorm(G.minus(Small.identity(G.arithmetic, G.cols))) : Infinity;
}

export function conditionOf(M: Small) {
  const R = onLoaded(lifted(M), (space, X) => space.reduce(leafFactors(X, [0, X.rows]))[0]);
  return R.isFinite() ? spectralNorm(R) / leastSingularPair(R, R.cols, 1e-5).value : Infinity;
}

/** Runs a method bare. After a breakdown every measure is infinite. */
export function run(
  method,
  input,
  { sketch = undefined, arithmetic = float64, open = wasmSpace } = {},
) {
  const X = input instanceof Small ? input : Small.from(arithmetic, input);
  const bare = open(X.rows);
  try {
    const view = bare.withArithmetic(X.arithmetic);
    const space = sketch ? view.withSketch(sketch) : view;
    const block = loadBlock(space, X);
    const result = muscleOf(method).factor(space, block);
    const Q = readBlock(space, block);
    const unless = (measure) => (result.accepted < X.cols ? Infinity : measure());
    return {
      ...result,
      Q,
      reductions: space.reductions,
      /** ‖I − SᴴS‖₂, with S sketched afresh. */
      sketchedLoss: () => unless(() => lossOf(sketched(result.sketched?.sketch ?? sketch, Q))),
      loss: () => unless(() => lossOf(Q)),
      condition: () => unless(() => conditionOf(Q)),
      residual: () =>
        unless(() =>
          onLoaded(lifted(X), (fine, E) => {
            fine.subtractProduct(E, loadBlock(fine, lifted(Q)), lifted(result.R));
            return readBlock(fine, E).norm() / lifted(X).norm();
          }),
        ),
    };
  } finally {
    bare.close();
  }
}
