import { expect, test } from "vitest";
import { statedRange } from "../src/conformance/formula.js";

const variables = { s: 5, M: 7, k: 3 };

test.each([
  ["1", 1, 1],
  ["2s − 1", 9, 9],
  ["2s - 1", 9, 9],
  ["s(s + 1)/2", 15, 15],
  ["2 + 2M", 16, 16],
  ["ks + M", 22, 22],
  ["2s² − s − 1", 44, 44],
  ["(s + 1)²/4/3", 3, 3],
  ["12/2k", 18, 18],
  ["≥ 3s − 2; more if a column cancels", 13, Infinity],
  ["≤ k + M", 0, 10],
  ["1 to s + 2", 1, 7],
  ["varies", 0, Infinity],
  ["varies; with the data", 0, Infinity],
  [undefined, 0, Infinity],
])("%s allows %d to %d", (statement, least, most) => {
  expect(statedRange(statement, variables)).toEqual({ least, most });
});

test.each([
  ["1 or 7", '"o"'],
  ["2n", '"n"'],
  ["s(s + 1", "end"],
  ["s + ", "end"],
  ["s)", '")"'],
  ["1 2", '"2"'],
  ["", "end"],
])("%j is refused", (statement, found) => {
  expect(() => statedRange(statement, variables)).toThrow(`unexpected ${found}`);
});
