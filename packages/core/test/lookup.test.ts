import { InputError, lookUp } from "@orthoblock/core";
import { expect, it } from "vitest";

const entries = [
  { id: "bcgs" },
  { id: "bcgs-iro", aliases: ["BCGSI+", "BCGS2"] },
  { id: "bmgs" },
  { id: "bcgs2" },
];

it.each([
  ["bmgs", "bmgs"],
  ["BCGS_IRO", "bcgs-iro"],
  [" bcgs iro ", "bcgs-iro"],
  ["bcgsi+", "bcgs-iro"],
  ["bcgs2", "bcgs2"],
])("finds %j as %s", (name, id) => expect(lookUp("skeleton", name, entries).id).toBe(id));

it.each([
  ["bmsg", "bmgs"],
  ["bcgs-ir", "bcgs-iro"],
  ["BCGSI++", "bcgs-iro"],
])("refuses %j and suggests %s", (name, id) => {
  expect(() => lookUp("skeleton", name, entries)).toThrow(
    `unknown skeleton "${name}"; did you mean "${id}"?`,
  );
});

it.each(["", "constructor", "a\nb", "x".repeat(1e6), undefined])(
  "refuses any other name in one short line: %#",
  (name) => {
    expect(() => lookUp("skeleton", name, entries)).toThrow(InputError);
    expect(() => lookUp("skeleton", name, entries)).toThrow(/^[^\n]{1,120}$/);
  },
);

const options = ["threads", "rcond", "rtol", "maxIterations", "seed"].map((id) => ({ id }));

it.each(["weights", "damping", "speedy-one", "x", "mode"])("guesses nothing for %s", (name) => {
  expect(() => lookUp("option", name, options)).toThrow(
    `unknown option "${name}"; use one of threads, rcond, rtol, maxIterations, seed`,
  );
});

it.each([
  ["maxiter", "maxIterations"],
  ["numThreads", "threads"],
  ["tol", "rtol"],
])("takes %s for a form of %s", (name, id) => {
  expect(() => lookUp("option", name, options)).toThrow(`did you mean "${id}"?`);
});
