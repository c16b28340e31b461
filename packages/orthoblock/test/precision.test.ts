import { float64, Small, vectorNorm } from "@orthoblock/core";
import { gaussian, hilbert, laplacian, logscaled, uniform } from "@orthoblock/gallery";
import { bfloat16, complex, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { lossOfOrthogonality, residual } from "@orthoblock/stability";
import { allocate, lstsq, qr, solve } from "orthoblock";
import { describe, expect, test } from "vitest";

const T = [
  [4, 1, 0],
  [2, 5, 1],
  [0, 3, 6],
];
/** Tx = ones for x = (11, 4, 6)/48. */
function errorOfSolution({ x, low }) {
  const { from, divide } = doubleDouble;
  const truth = Small.of(doubleDouble, 3, 1, (i) => divide(from([11, 4, 6][i]), from(48)));
  const computed = Small.from(doubleDouble, { rows: 3, cols: 1, data: x, low });
  return computed.minus(truth).norm() / truth.norm();
}

describe.each([float64, float32, float16, bfloat16, doubleDouble].map((each) => [each.id, each]))(
  "in %s",
  (precision, real) => {
    const u = real.unitRoundoff;
    const Type = u >= 2 ** -24 ? Float32Array : Float64Array;
    const rounded = (M, scale = 1) => {
      const arithmetic = M.field === "complex" ? complex(real) : real;
      return Small.from(arithmetic, { ...M, data: M.data.map((x) => x * scale) }).toDense();
    };
    const errorsOf = (X, { Q, R }) => [lossOfOrthogonality(Q) / u, residual(X, Q, R) / u];

    test("the default qr is as accurate as Householder QR at any κ and scale", () => {
      const kappas = [1, 3, ...[0.25, 0.45, 0.55, 0.9].map((power) => u ** -power)];
      const zeroColumn = gaussian(40, 6, 2);
      zeroColumn.data.fill(0, 80, 120);
      const matrices = [
        ...kappas.map((kappa) => logscaled(90, 8, kappa, 1)),
        hilbert(60, 30),
        uniform(12, 12),
        gaussian(5, 11),
        zeroColumn,
        { ...logscaled(80, 6, 100, 3), rows: 40, field: "complex" },
      ];
      for (const matrix of matrices) {
        for (const scale of [1, real.largestFinite / 64, real.smallestNormal * 64]) {
          const X = rounded(matrix, scale);
          const householder = errorsOf(X, qr(X, { precision, muscle: "houseqr" }));
          for (const [k, error] of errorsOf(X, qr(X, { precision })).entries()) {
            expect(error).toBeLessThan(Math.max(16, Math.min(2 * householder[k], 32)));
          }
        }
      }
    });

    test("columns at both ends of the range keep their own digits", () => {
      const powers = [real.largestFinite / 16, real.smallestNormal * 16, 1].map(
        (size) => 2 ** Math.round(Math.log2(size)),
      );
      const X = rounded(uniform(20, 3, 1, 2, 4));
      const spread = { ...X, data: X.data.map((x, k) => x * powers[Math.floor(k / 20)]) };
      const { Q, R } = qr(spread, { precision });
      const back = (words) =>
        words && Float64Array.from(words, (x, k) => x / powers[Math.floor(k / 3)]);
      const errors = errorsOf(X, { Q, R: { ...R, data: back(R.data), low: back(R.low) } });
      expect(Math.max(...errors)).toBeLessThan(16);
    });

    test("results are numbers of the precision, in its arrays", () => {
      const { Q, R } = qr(T, { precision });
      for (const M of [Q, R]) {
        expect(M.data).toBeInstanceOf(Type);
        expect("low" in M).toBe(real === doubleDouble);
        expect(Small.from(real, M).toDense().data).toEqual(Float64Array.from(M.data));
      }
    });

    test("lstsq and solve are accurate to a few u", () => {
      const solved = solve(T, [1, 1, 1], { precision, rtol: 8 * u });
      expect(solved.converged).toBe(true);
      for (const result of [solved, lstsq(T, [1, 1, 1], { precision })]) {
        expect(result.x).toBeInstanceOf(Type);
        expect(errorOfSolution(result)).toBeLessThan(16 * u);
      }
    });

    test("an allocated matrix is factored in place, in the precision that it was allocated in", () => {
      const X = rounded(gaussian(30, 4, 5));
      const Y = allocate(30, 4, { precision });
      Y.data.set(X.data);
      const [{ Q, R }, copied] = [qr(Y, { overwrite: true }), qr(X, { precision })];
      expect(Q).toBe(Y);
      expect([Y.data, Y.low, R]).toEqual([copied.Q.data, copied.Q.low, copied.R]);
      Y.release();
      expect(() => Y.data).toThrow("released");
    });
  },
);

describe("float16", () => {
  const precision = "float16";

  test.each([2 ** -15, 100, 2 ** -24, 2 ** 13])("(3, 4) times %d has the right norm", (scale) => {
    for (const muscle of ["auto", "houseqr", "cholqr", "mgs"]) {
      const { Q, R } = qr([[3 * scale], [4 * scale]], { precision, muscle });
      expect(R.data[0]).toBe(5 * scale);
      expect(Math.hypot(Q.data[0] - 0.6, Q.data[1] - 0.8)).toBeLessThan(2 ** -10);
    }
  });

  test.each([0.002, 1.25, 60])("a million entries of %d have their norm", (entry) => {
    const x = new Float64Array(2 ** 20).fill(float16.from(entry));
    const norm = vectorNorm(float16, x.length, x, 0);
    expect(Math.abs(norm / (1024 * x[0]) - 1)).toBeLessThan(16 * float16.unitRoundoff);
  });

  test("what lies outside its range is refused by name", () => {
    expect(() => qr([[1], [7e4]], { precision })).toThrow(/70000 in row 2.*too large for float16/);
    expect(() => qr([[6e4], [6e4]], { precision })).toThrow("R is too large for float16");
    const tiny = [1e-9, 2e-9, 0];
    const column = tiny.map((x) => [x]);
    expect(() => qr(column, { precision })).toThrow("every entry of X rounds to zero in float16");
    expect(() => lstsq(T, tiny, { precision })).toThrow("every entry of b rounds to zero");
    expect(() => solve(T, tiny, { precision })).toThrow("every entry of b rounds to zero");
    expect(() => qr(T, { precision, backend: "wasm" })).toThrow("no kernels for float16");
  });
});

describe("double-double", () => {
  const precision = "double-double";
  const { from, divide, one } = doubleDouble;
  const exactHilbert = (rows, cols) =>
    Small.of(doubleDouble, rows, cols, (i, j) => divide(one, from(i + j + 1)));

  test("the low words of the input count, and stay as they are", () => {
    const H = exactHilbert(12, 12);
    const ones = Small.of(doubleDouble, 12, 1, () => one);
    const [A, b] = [H.toDense(), H.times(ones).toDense()];
    const { Q, R } = qr(A, { precision });
    expect(residual(A, Q, R)).toBeLessThan(1e-30);
    // κ is 2e16, so without the low words x would have no right digit.
    for (const { x } of [lstsq(A, b, { precision }), solve(A, b, { precision, rtol: 1e-30 })]) {
      expect(Math.max(...x.map((entry) => Math.abs(entry - 1)))).toBeLessThan(1e-12);
    }
    expect(A).toEqual(H.toDense());
  });

  test("a sparse system is solved past float64", () => {
    const A = laplacian(5);
    const b = new Float64Array(A.rows).fill(1);
    const { converged, relativeResidual } = solve(A, b, { precision, rtol: 1e-28 });
    expect([converged, relativeResidual <= 1e-28]).toEqual([true, true]);
  });

  test("overwriting replaces both words, or neither", () => {
    const wide = exactHilbert(3, 5);
    const X = wide.toDense();
    qr(X, { overwrite: true, precision: "float64" });
    expect(X).toEqual(wide.toDense());
    const { Q, R } = qr(X, { overwrite: true });
    expect([Q.data.buffer === X.data.buffer, Q.low.buffer === X.low.buffer]).toEqual([true, true]);
    expect(residual(wide.toDense(), Q, R)).toBeLessThan(1e-30);
  });

  test("bad low words are refused by name", () => {
    const X = { rows: 2, cols: 1, data: [1, 2] };
    expect(() => qr({ ...X, low: [0] }, { precision })).toThrow("X.low has 1 numbers");
    expect(() => qr({ ...X, low: [0, "1"] }, { precision })).toThrow('X.low[1] is "1"');
    expect(() => qr({ ...X, low: [0, NaN] }, { precision })).toThrow("X.low has NaN in row 2");
    expect(() => qr({ ...laplacian(2), low: [] }, { precision })).toThrow("only a dense matrix");
  });
});
