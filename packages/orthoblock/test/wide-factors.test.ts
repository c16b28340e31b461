import { cholesky, float64 } from "@orthoblock/core";
import { wasmSpace } from "@orthoblock/kernels";
import { complex, float32 } from "@orthoblock/precision";
import { describe, expect, it } from "vitest";
import { closing, Draws } from "../../kernels/test/draws.js";
import { expectClose } from "../../kernels/test/support.js";
import { wideCholesky, wideProduct } from "../src/qr/wide-factors.js";

describe.each([float64, float32, complex(float64)])("on the kernels in $id", (arithmetic) => {
  const X = new Draws(1).small(arithmetic, 400, 131);
  const G = X.adjointTimes(X);
  const onKernels = (work) => () => closing(wasmSpace(1, { arithmetic }), work);

  it(
    "the Cholesky factor and a product of triangles are the plain ones",
    onKernels((space) => {
      const R = wideCholesky(space, G);
      expectClose(R, cholesky(G).R, 8);
      const P = wideProduct(space, R, R);
      expectClose(P, R.times(R), 8);
      for (let j = 0; j < 131; j++) expect(P.part(j + 1, j, 130 - j, 1).norm()).toBe(0);
      expect(space.reductions).toBe(0);
    }),
  );

  it(
    "a bad pivot in any panel gives no factor",
    onKernels((space) => {
      for (const [j, pivot] of [
        [0, 0],
        [64, 1],
        [130, NaN],
      ]) {
        const spoilt = G.copy();
        spoilt.set(j, j, arithmetic.from(pivot));
        expect(wideCholesky(space, spoilt)).toBeUndefined();
      }
    }),
  );
});
