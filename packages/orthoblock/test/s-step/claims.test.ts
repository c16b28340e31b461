// The claims of the papers on s-step GMRES, at sizes that run quickly.
import {
  laplacian,
  logscaledDiagonal,
  multiply,
  noisySine,
  ones,
  outliers,
} from "@orthoblock/gallery";
import { twoStageWith } from "@orthoblock/skeletons";
import { solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { besideGmres, conditionOf, lossOf, usualRhs, watched } from "./support.js";

const fixed = { adaptive: false, basis: "monomial" };
const stepsOf = ({ cycles }) => cycles.at(-1).steps;

describe("Ernstbrunner and Gansterer", () => {
  const A = laplacian(16, 3);

  it.each(["countsketch", "gaussian", "block-srht"])(
    "sketching is near optimal, and the size matters more than the type: %s",
    (sketch) => {
      const run = besideGmres(A, 40);
      const options = { ...fixed, step: 5, sketch, sketchSize: 600 };
      const skeleton = watched("rbgs-postponed");
      for (const own of [{ method: "rbgs-gmres", skeleton }, { method: "rtbgs-gmres" }]) {
        const { ratio, iterations } = run({ ...options, ...own });
        expect(iterations).toBe(40);
        expect(ratio).toBeGreaterThan(0.999);
        expect(ratio).toBeLessThan(1.2);
        expect(run({ ...options, method: own.method, sketchSize: 120 }).ratio).toBeGreaterThan(
          ratio,
        );
      }
      expect(conditionOf(skeleton.Q)).toBeLessThan(2.5);
    },
  );

  it("the adaptive step is short for powers, and long for a scaled Newton basis", () => {
    const b = usualRhs(A);
    // The first cycle gives 60 Ritz values, so the second is the one that counts.
    const options = { restart: 60, rtol: 0, maxIterations: 120 };
    const longest = (basis) => {
      const skeleton = watched("bcgs-iro");
      const result = solve(A, b, {
        ...options,
        method: "s-step",
        skeleton,
        basis,
        step: 60,
        ritzValues: 60,
      });
      expect(lossOf(skeleton.Q)).toBeLessThan(1e-13);
      return Math.max(...stepsOf(result));
    };
    // The cut is where κ of the vectors, scaled to norm 1, passes 0.1/√u; the tests of the bases find it.
    expect(longest("monomial")).toBe(9);
    expect(longest("scaled-newton")).toBeGreaterThanOrEqual(40);
    const run = besideGmres(A, 60);
    for (const basis of ["monomial", "scaled-newton"]) {
      expect(
        Math.abs(run({ method: "bcgsi2-gmres", basis, step: 60, ritzValues: 20 }).ratio - 1),
      ).toBeLessThan(0.01);
    }
  });

  it("a fixed monomial step of 20 breaks Cholesky QR down", () => {
    const { cycles, ratio } = besideGmres(A, 60)({ method: "bcgsi2-gmres", ...fixed, step: 20 });
    expect(cycles[0].end).toBe("breakdown");
    expect(ratio).toBeGreaterThan(10);
  });

  it("truncation fails on a hard spectrum, and the cycles grow as it is relaxed", () => {
    const B = outliers();
    const options = {
      method: "rtbgs-gmres",
      ...fixed,
      step: 5,
      sketch: "countsketch",
      sketchSize: 600,
    };
    const { cycles } = solve(B, usualRhs(B), { ...options, restart: 80, rtol: 0, maxCycles: 3 });
    const [first, second, third] = cycles.map(({ iterations }) => iterations);
    expect(first).toBeLessThan(50);
    expect(second).toBeGreaterThan(first);
    expect(third).toBeGreaterThan(second);
    const whole = besideGmres(B, 80)({ ...options, truncation: 81 });
    expect(whole.iterations).toBe(80);
    expect(whole.ratio).toBeLessThan(1.5);
  });
});

describe("Ernstbrunner, on CA-GMRES", () => {
  it("one pass of BCGS with TSQR suffices, unless the monomial step is long", () => {
    const A = logscaledDiagonal(10_000, 1e5);
    const run = besideGmres(A, 60);
    const ratio = (method, options) => run({ method, ...options }).ratio;
    expect(Math.abs(ratio("ca-gmres", { step: 30 }) - 1)).toBeLessThan(0.01);
    expect(Math.abs(ratio("newton-gmres", { step: 15 }) - 1)).toBeLessThan(0.01);
    expect(Math.abs(ratio("ca-gmres", { ...fixed, step: 10 }) - 1)).toBeLessThan(0.01);
    // This failure is amplified rounding error, from 4 to 800 by the seed, so the median counts.
    const failing = [0, 1, 2, 3, 4, 5, 6].map((seed) => {
      const b = multiply(A, noisySine(A.rows, seed));
      return besideGmres(A, 60, b)({ method: "ca-gmres", ...fixed, step: 30 }).ratio;
    });
    expect(failing.sort((x, y) => x - y)[3]).toBeGreaterThan(10);
  });
});

describe("Yamazaki, Higgins, Boman and Szyld", () => {
  const A = laplacian(64);
  const b = multiply(A, ones(A.rows));

  it.each(["bcgs2", "bcgs-pip2", "two-stage"])(
    "s-step GMRES on %s converges as GMRES does",
    (id) => {
      const options = { restart: 60, rtol: 1e-6 };
      const skeleton = watched(id);
      const standard = solve(A, b, { ...options, method: "gmres" });
      const ours = solve(A, b, { ...options, method: "s-step", ...fixed, skeleton });
      expect([standard.iterations, ours.iterations]).toEqual([177, 177]);
      expect(Math.abs(ours.relativeResidual / standard.relativeResidual - 1)).toBeLessThan(0.01);
      expect(lossOf(skeleton.Q)).toBeLessThan(1e-13);
    },
  );

  it("two stages have less margin than PIP2", () => {
    const ends = (skeleton) =>
      solve(A, b, {
        method: "s-step",
        ...fixed,
        skeleton,
        step: 10,
        restart: 60,
        maxCycles: 3,
      }).cycles.map(({ end }) => end);
    expect(ends("bcgs-pip2")).not.toContain("breakdown");
    expect(ends(twoStageWith({ panel: 60 }))).toContain("breakdown");
  });
});

describe("Yamazaki, Anzt, Tomov, Hoemmen and Dongarra", () => {
  const grid = laplacian(64);
  const A = { ...grid, data: grid.data.map((a) => a / 4) };
  const b = usualRhs(A);
  const run = (options) => solve(A, b, { restart: 30, rtol: 1e-6, maxCycles: 25, ...options });
  const caGmres = (options) => run({ method: "ca-gmres", step: 15, ...options });
  const standard = () => run({ method: "gmres" }).cycles.length;

  it.each(["mgs", "cgs", "cholqr", "svqr", "tsqr"])(
    "with a Newton basis %s is as good as GMRES",
    (muscle) => {
      const { converged, cycles } = caGmres({ muscle });
      expect(converged).toBe(true);
      expect(Math.abs(cycles.length - standard())).toBeLessThanOrEqual(1);
    },
  );

  it("with a monomial basis CGS and CholQR fail, and MGS and CAQR do not", () => {
    const enough = 1.5 * standard();
    const fails = (muscle) => {
      const { cycles } = caGmres({ muscle, basis: "monomial" });
      return cycles.length >= enough || cycles.some(({ end }) => end === "breakdown");
    };
    expect(["cgs", "cholqr", "mgs", "tsqr"].map(fails)).toEqual([true, true, false, false]);
  });
});

describe("Boman, Heroux, Hoemmen, Rajamanickam, Tomov and Yamazaki", () => {
  it("CA-GMRES with an underlap, two products an exchange, matches GMRES", () => {
    const A = laplacian(48);
    const run = (options) =>
      solve(A, multiply(A, ones(A.rows)), {
        restart: 20,
        preconditioner: "underlap:depth=2",
        ...options,
      });
    const ghosts = { powers: "natural", parts: 4, ghostDepth: 2 };
    const ours = run({
      method: "ca-gmres",
      step: 10,
      skeleton: "bcgs-iro",
      muscle: "cholqr",
      ...ghosts,
    });
    expect(ours.converged).toBe(true);
    expect(
      Math.abs(ours.cycles.length - run({ method: "gmres" }).cycles.length),
    ).toBeLessThanOrEqual(1);
  });
});
