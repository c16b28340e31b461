import {
  gluedPanels,
  laplacian,
  laplacianKrylovByPower,
  laplacianKrylovByVector,
  logscaled,
  multiply,
  noisySine,
} from "@orthoblock/gallery";
import { twoStageWith } from "@orthoblock/skeletons";
import { describe, expect, it } from "vitest";
import { expectBreakdown, expectFailure, expectWithin, pair, run, u } from "./support.js";

describe("Yamazaki, Tomov, Kurzak, Dongarra and Barlow", () => {
  const twoPass = ["b2mgs", "mb2mgs", "mb1.5mgs"];

  it.each(["js", "wasm"] as const)("mixed-precision CholQR is linear in κ: %s", (backend) => {
    for (const kappa of [1e6, 1e12]) {
      const X = logscaled(500, 20, kappa);
      expectWithin(run("mcholqr", X, backend).loss / (u * kappa), 0.001, 10);
      for (const id of ["mcholqr-cholqr", "mcholqr-ro"])
        expectWithin(run(id, X, backend).loss, 0, 1e-13, id);
    }
    for (const id of ["cholqr", "cholqr-ro"])
      expectBreakdown(run(id, logscaled(500, 20, 1e12), backend).loss, id);
  });

  it("BMGS needs a muscle that loses O(u), and none saves BCGS", () => {
    const X = logscaled(500, 60, 1e10);
    const loss = (id: string) => run(pair(id, "cholqr", 20), X).loss;
    for (const id of ["bcgs", "b2cgs", "mbcgs", "mb2cgs", "mb1.5cgs"])
      expectFailure(loss(id), 1e-2, id);
    for (const id of twoPass) expectWithin(loss(id), 1e-9, 1e-5, id);
    const worstTwoPass = Math.max(...twoPass.map(loss));
    for (const id of ["bmgs", "bmgs-right", "mbmgs"])
      expectWithin(loss(id), 5 * worstTwoPass, 1, id);
  });

  it("the conditioning of the blocks decides whether mixed precision pays", () => {
    const [byPower, byVector] = [
      laplacianKrylovByPower(16, 4, 14),
      laplacianKrylovByVector(16, 4, 14),
    ];
    for (const id of ["bmgs", "mbmgs", ...twoPass]) {
      expectWithin(run(pair(id, "cholqr", 4), byPower).loss, 0, 1e-4, id);
      const { loss } = run(pair(id, "cholqr", 14), byVector);
      if (id.startsWith("m")) expectWithin(loss, 0, 1e-4, id);
      else expectBreakdown(loss, id);
    }
  });

  it("an implicit Q is as accurate", () => {
    const method = pair("bmgs-implicit", "mcholqr", 20);
    const { loss, residual } = run(method, logscaled(500, 60, 1e10));
    expect(loss).toBeLessThan(1e-5);
    expect(residual).toBeLessThan(1e-14);
    expect(run(method, logscaled(500, 20, 1e12)).loss).toBeLessThan(1e-13);
  });
});

describe("Yamazaki, Higgins, Boman and Szyld", () => {
  const twoStages = [20, 60].map((panel) => twoStageWith({ panel }));

  it("CholQR loses uκ², and a second run repairs it", () => {
    const X = logscaled(1e4, 5, 1e6);
    expectWithin(run("cholqr", X).loss, 1e-9, 1e-2);
    expect(run("cholqr-ro", X).loss).toBeLessThan(1e-13);
    // With so few columns rounding decides, and that of plain JavaScript is the same everywhere.
    expectBreakdown(run("cholqr", logscaled(1e4, 5, 1e12), "js").loss);
  });

  it("the Pythagorean family behaves as CholQR does, and BCGS2 goes further", () => {
    const [X, hard] = [logscaled(2000, 60, 1e6), logscaled(2000, 60, 1e12)];
    const repeated = ["bcgs-pip2", ...twoStages].map((skeleton) => pair(skeleton, "cholqr", 5));
    const [pip, bcgs2] = [pair("bcgs-pip", "cholqr", 5), pair("bcgs2", "cholqr-ro", 5)];
    expectWithin(run(pip, X).loss, 1e-9, 1);
    for (const method of [...repeated, bcgs2]) {
      const { loss, residual } = run(method, X);
      expect(loss, method.id).toBeLessThan(1e-13);
      expect(residual, method.id).toBeLessThan(1e-14);
    }
    for (const method of [pip, ...repeated]) expectBreakdown(run(method, hard).loss, method.id);
    expect(run(bcgs2, hard).loss).toBeLessThan(1e-13);
  });

  it("two stages give O(u) on glued panels that break their condition", () => {
    const X = gluedPanels(2000, 180);
    const { loss, reductions } = run(pair("two-stage", "cholqr", 5), X);
    expect(loss).toBeLessThan(1e-13);
    expect(reductions).toBe(180 / 5 + 180 / 60);
    expectFailure(run(pair("bcgs-pip", "cholqr", 5), X).loss, 1e-6);
  });
});

describe("Yamazaki, Anzt, Tomov, Hoemmen and Dongarra", () => {
  it("the muscles rank as CAQR, MGS and the rest", () => {
    const X = logscaled(3000, 20, 1e6);
    const ranges = {
      tsqr: [0, 1e-13],
      mgs: [1e-13, 1e-8],
      cholqr: [1e-8, 0.1],
      svqr: [1e-8, 0.1],
      cgs: [1e-8, 0.1],
      "cgs-fused": [1e-8, 0.1],
    };
    for (const [id, [least, most]] of Object.entries(ranges)) {
      const { loss, residual } = run(id, X);
      expectWithin(loss, least, most, id);
      expect(residual, id).toBeLessThan(1e-14);
    }
  });

  it("SVQR survives where CholQR fails, but is not orthogonal", () => {
    const X = logscaled(3000, 20, 1e12);
    expectBreakdown(run("cholqr", X).loss);
    const { brokeDown, loss } = run("svqr", X);
    expect(brokeDown).toBe(false);
    // Rounding inflates the least eigenvalues of the Gram matrix, so Q has singular values near 0 and
    // the loss is just under 1. It passes 1 only if rounding happens to deflate one by half.
    expect(loss).toBeGreaterThan(0.999);
  });

  it("SVQR needs scaling", () => {
    const A = laplacian(64);
    const columns = [multiply(A, noisySine(A.rows))];
    for (let j = 0; j < 8; j++) columns.push(multiply(A, columns[j]).map((x) => 10 * x));
    const X = {
      rows: A.rows,
      cols: 9,
      data: Float64Array.from(columns.flatMap((column) => [...column])),
    };
    expectFailure(run("svqr", X).loss, 0.1);
    for (const id of ["svqr-scaled", "cholqr"]) expectWithin(run(id, X).loss, 0, 1e-2, id);
  });
});
