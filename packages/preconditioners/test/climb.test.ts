import { plainSpace } from "@orthoblock/core";
import { laplacian } from "@orthoblock/gallery";
import { identity, preconditionerNamed } from "@orthoblock/preconditioners";
import { expect, it } from "vitest";
import { climb } from "../src/auto/auto.js";

/** What auto makes of a ladder whose rungs are built for A, or for the matrix beside their name. */
function choiceFor(A, ...rungs) {
  const ladder = rungs.map(([method, B = A]) => ({
    method,
    tolerable: Number.POSITIVE_INFINITY,
    load: (space) => preconditionerNamed(method).build(space, B),
  }));
  return climb(plainSpace(A.rows), A, ladder)?.method ?? identity.id;
}

const A = laplacian(30);
const unstable = ["ilu0", laplacian(30, 2, -2.1)];

it("takes the best rung if none is decisive", () => {
  expect(choiceFor(A, ["ilu0"], ["ilu2"], unstable)).toBe("ilu2");
});

it("prefers no preconditioner to unstable factors", () => {
  expect(choiceFor(A, unstable)).toBe("identity");
});
