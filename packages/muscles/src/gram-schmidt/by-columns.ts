import {
  type Block,
  compose,
  divideBy,
  type Factorization,
  type Method,
  type Muscle,
  norms,
  type Pass,
  type Skeleton,
  Small,
  type Space,
  skeletonOf,
} from "@orthoblock/core";

/** Normalizes a column whose norm is the 1×1 matrix `R`. A zero norm is a breakdown. */
export function divideByNorm(space: Space, x: Block, R: Small): Factorization {
  const norm = R.arithmetic.real(R.get(0, 0));
  if (norm > 0 && Number.isFinite(norm)) return divideBy(space, x, { R, accepted: 1 });
  return { R: new Small(R.arithmetic, 1, 1), accepted: 0 };
}

/** The muscle of a single column. */
export const normalize: Muscle = {
  id: "normalize",
  factor: (space, x) => divideByNorm(space, x, ...space.reduce(norms(x))),
};

/** The muscle that a skeleton is on blocks of one column. */
export function onColumns(skeleton: Skeleton): Muscle {
  const { id, aliases, facts } = skeleton;
  return { ...compose(skeleton, normalize, { blockSize: 1 }), id, aliases, facts };
}

/** The muscle that makes `pass` on one column after the other. */
export function byColumns(method: Method, pass: Pass): Muscle {
  return onColumns(skeletonOf({ ...method, pass }));
}
