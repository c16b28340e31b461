import { gaussian, gaussianVector } from "@orthoblock/gallery";
import { lstsq, qr } from "orthoblock";
import { afterEach, expect, it, vi } from "vitest";

const A = gaussian(16, 20_000);
afterEach(() => vi.unstubAllGlobals());

/** The arrays that `call` makes of a quarter of A or more, in copies of A. */
function copiesMadeBy(call) {
  let words = 0;
  const construct = (Type, args) => {
    if (args[0] >= A.data.length / 4) words += args[0];
    return new Type(...args);
  };
  vi.stubGlobal("Float64Array", new Proxy(Float64Array, { construct }));
  call();
  return words / A.data.length;
}

it.each([
  ["qr", () => qr(A, { backend: "js" })],
  ["lstsq", () => lstsq(A, gaussianVector(16), { backend: "js" })],
])("%s of a wide matrix makes two copies of it", (_, call) => {
  expect(copiesMadeBy(call)).toBe(2);
});
