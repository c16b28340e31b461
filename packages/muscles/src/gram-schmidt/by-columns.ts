import {
  compose,
  type Factorization,
  type Method,
  type Muscle,
  norms,
  type Pass,
  Small,
  skeletonOf,
} from "@orthoblock/core";

/** The muscle of a single column. */
const normalize: Muscle = {
  id: "normalize",
  factor(space, x): Factorization {
    const [R] = space.reduce(norms(x));
    const norm = R.magnitude(0, 0);
    if (!(norm > 0 && Number.isFinite(norm)))
      return { R: new Small(R.arithmetic, 1, 1), accepted: 0 };
    space.solveRight(x, R);
    return { R, accepted: 1 };
  },
};

/** The muscle that makes `pass` on one column after the other. */
export function byColumns(method: Method, pass: Pass): Muscle {
  const skeleton = skeletonOf({ id: method.id, pass });
  return { ...compose(skeleton, normalize, { blockSize: 1 }), ...method };
}
