import { float64 } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { cholQr, mgs, rgs, rhqr } from "@orthoblock/muscles";
import { doubleDouble, float16, float32 } from "@orthoblock/precision";
import { bcgs } from "@orthoblock/skeletons";
import {
  cellLook,
  conditionNumber,
  convergenceSpec,
  curvesSpec,
  heatmapSpec,
  kappaMatrices,
  kappaSpec,
  planSweep,
  sweep,
  tradeoffSpec,
} from "@orthoblock/stability";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const u = float64.unitRoundoff;
const ids = { matrix: "X", precision: "float64", skeleton: "bcgs", muscle: "mgs" };
const factored = (loss) => ({ ...ids, status: "factored", lossOfOrthogonality: loss, residual: 0 });
const lookOf = (loss) => cellLook(factored(loss), "lossOfOrthogonality", u);

/** As the Web Content Accessibility Guidelines define it. */
function luminance(colour) {
  const [r, g, b] = [1, 3, 5]
    .map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255)
    .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

describe("the look of a cell", () => {
  test.each([
    [0, "0"],
    [3.4e-16, "3e-16"],
    [9.6e-4, "1e-3"],
    [0.0149, "0.01"],
    [12, "10"],
    [4e7, "4e7"],
    [Infinity, "∞"],
  ])("%d reads %s", (loss, label) => expect(lookOf(loss).label).toBe(label));

  test("each decade is lighter than the one before, so hue is not needed", () => {
    const light = Array.from({ length: 16 }, (_, k) => luminance(lookOf(10 ** (k - 15)).fill));
    for (let k = 1; k < 16; k++) expect(light[k]).toBeGreaterThan(light[k - 1]);
  });

  test("the label has a contrast of 4.5 on any colour", () => {
    for (let digits = -20; digits <= 3; digits += 0.02) {
      const { fill, ink } = lookOf(10 ** digits);
      const [a, b] = [fill, ink].map((colour) => luminance(colour) + 0.05);
      expect(Math.max(a / b, b / a), `at 1e${digits}`).toBeGreaterThan(4.5);
    }
  });
});

test("specs are plain JSON for any values", () => {
  const size = fc.oneof(fc.double({ min: 0 }), fc.constantFrom(0, Infinity, Number.NaN));
  fc.assert(
    fc.property(fc.array(size, { minLength: 1, maxLength: 5 }), (sizes) => {
      const cells = [...sizes.map(factored), { ...ids, status: "breakdown" }];
      const points = sizes.map((x, k) => ({ method: "m", iteration: k, relativeResidual: x }));
      for (const spec of [
        heatmapSpec(cells),
        kappaSpec(cells.map((cell, k) => ({ ...cell, family: "f", kappa: 10 ** k }))),
        convergenceSpec(points),
        tradeoffSpec(
          sizes.map((error) => ({ method: "m", seconds: 1, error })),
          { accuracy: 0 },
        ),
      ]) {
        expect(JSON.parse(JSON.stringify(spec))).toStrictEqual(spec);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("kappaSpec draws each precision as it would alone, with its own u", () => {
  const curve = (precision, roundoff) =>
    [10, 1e3].map((kappa) => ({ ...factored(roundoff * kappa), precision, family: "f", kappa }));
  const curves = [curve("float64", u), curve("float32", float32.unitRoundoff)];
  const layers = (spec) => spec.vconcat.map(({ hconcat }) => hconcat.map(({ layer }) => layer));
  const alone = curves.flatMap((cells) => layers(kappaSpec(cells)));
  const both = kappaSpec(curves.flat().sort((a, b) => a.kappa - b.kappa));
  expect(layers(both)).toEqual(alone);
  expect(JSON.stringify(alone[1])).toContain(`${float32.unitRoundoff}`);
  expect(JSON.stringify(both)).toContain("f, float32");
});

test("nothing to plot is refused", () => {
  for (const make of [heatmapSpec, kappaSpec, convergenceSpec, tradeoffSpec]) {
    expect(() => make([], {})).toThrow(/there are no \w+ to plot/);
  }
});

describe("the families of the κ-plots", () => {
  const sizes = { rows: 60, cols: 14, blockSize: 4 };

  test.each(["standard", "glued", "monomial"])("%s spans the range of the precision", (family) => {
    for (const [precision, least, most] of [
      [float64, 1e14, 1e20],
      [doubleDouble, 1e14, 1e20],
      [float32, 1e5, 1e9],
      [float16, 50, 1e5],
    ]) {
      const matrices = kappaMatrices(family, { ...sizes, precision, points: 3 });
      const kappas = matrices.map(({ kappa }) => kappa);
      expect(kappas).toEqual(matrices.map(({ matrix }) => conditionNumber(matrix)));
      expect(kappas).toEqual(kappas.toSorted((a, b) => a - b));
      expect(kappas.at(-1), precision.id).toBeGreaterThan(least);
      expect(kappas.at(-1), precision.id).toBeLessThan(most);
      expect(matrices[0].matrix).toMatchObject({ rows: 60, cols: 14 });
    }
  });

  test("bad sizes and names are refused", () => {
    expect(() => kappaMatrices("glue", sizes)).toThrow('did you mean "glued"');
    expect(() => kappaMatrices("glued", { ...sizes, rows: 15 })).toThrow("need 16 rows, got 15");
    expect(() => kappaMatrices("glued", { ...sizes, points: 0 })).toThrow("points must be");
  });
});

test("a plan gives the cells of the sweep in any order", () => {
  const options = {
    matrices: [1e2, 1e9].map((kappa) => ({ id: `${kappa}`, matrix: logscaled(30, 6, kappa) })),
    precisions: [float64, float32],
    skeletons: [null, bcgs],
    muscles: [mgs, cholQr],
    blockSize: 2,
  };
  const [cells, { total, cellAt }] = [sweep(options), planSweep(options)];
  expect(total).toBe(16);
  for (let k = 0; k < total; k++) expect(cellAt((7 * k) % 16)).toEqual(cells[(7 * k) % 16]);
  expect(() => cellAt(16)).toThrow("has no cell 16");
});

test("a sketched method is measured by its sketch, and marked", () => {
  const matrices = [{ id: "X", matrix: logscaled(900, 6, 100) }];
  const [plain, ...sketched] = sweep({ matrices, muscles: [mgs, rgs, rhqr] });
  expect(plain.sketched).toBeUndefined();
  for (const cell of sketched) {
    expect(cell.lossOfOrthogonality).toBeLessThan(1e-12);
    expect(cellLook(cell, "lossOfOrthogonality", u).label).toMatch(/\*$/);
  }
});

test("curves put zero on the axis, and mark what is not finite as a breakdown", () => {
  const points = [0.02, 0, 30, Infinity].map((y, x) => ({ series: "mgs", x, y }));
  const spec = curvesSpec([{ title: "loss", points }], { xTitle: "columns" });
  expect(spec.hconcat[0].data.values.map(({ value }) => value)).toEqual([0.02, 0.01, 30, null]);
  expect(spec.title.subtitle).toEqual(["× breakdown"]);
  expect(() => curvesSpec([], { xTitle: "columns" })).toThrow("no points to plot");
});
