import { expect, it } from "vitest";
import { withPureInitializers } from "../pure-initializers.js";

it("marks what a top-level variable computes, and keeps its value", () => {
  const marked = withPureInitializers(`
    var one = 1, half = (x) => { const y = Math.abs(x); return y / 2; }, unset;
    var list = [...[one], half(6)], table = { list };`);
  expect(marked.match(/\w+(?= = \/\* @__PURE__)/g)).toEqual(["list", "table"]);
  expect(new Function(`${marked}\nreturn [table, half.name];`)()).toEqual([
    { list: [1, 3] },
    "half",
  ]);
});
