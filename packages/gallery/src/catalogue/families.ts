import { gluedBlocks, gluedColumns, gluedPanels, piled, rankDeficient } from "../dense/blocks.js";
import {
  laplacianKrylovByPower,
  laplacianKrylovByVector,
  monomialBlocks,
  monomialSequence,
  newtonSequence,
} from "../dense/krylov.js";
import { laeuchli, perturbedLaeuchli } from "../dense/laeuchli.js";
import {
  gaussian,
  gradedRows,
  randomOrthonormal,
  shiftedUniform,
  uniform,
} from "../dense/random-entries.js";
import { cosineRotated, fourierRotated, rotatedSimoncini } from "../dense/rotated-diagonals.js";
import { foxgood, hilbert, wave } from "../dense/sampled.js";
import {
  logscaled,
  logscaledSpd,
  nearRankOne,
  oneLargeSingularValue,
  oneSmallSingularValue,
  stewart,
  stewartExtreme,
  twoLargeSingularValues,
} from "../dense/singular-values.js";
import {
  golubKlemaStewart,
  kahan,
  rotatedBidiagonal,
  rotatedDominant,
  smallPivot,
} from "../dense/triangles.js";
import { type Family, family } from "./family.js";
import { sparseFamilies } from "./sparse-families.js";

type Defaults = Readonly<Record<string, number>>;

const tall: Defaults = { rows: 1000, cols: 20 };
const blocked: Defaults = { rows: 120, cols: 24, "block-size": 4 };
const krylov: Defaults = { size: 33, vectors: 10, powers: 20 };

export const families: readonly Family[] = [
  family(["gaussian", "rand-normal"], gaussian, tall, "Independent standard normal entries"),
  family(["uniform", "rand-uniform"], uniform, { ...tall, low: 0, high: 1 }, "Uniform entries"),
  family("orthonormal", randomOrthonormal, tall, "Random orthonormal columns"),
  family("graded-rows", gradedRows, tall, "Uniform entries, the rows scaled from 1 to 20u"),
  family("shifted-uniform", shiftedUniform, { size: 30, shift: 2 }, "Uniform entries plus shift·I"),

  family(
    ["logscaled", "standard"],
    logscaled,
    { ...tall, kappa: 1e6 },
    "Random singular vectors; singular values from 1 to 1/kappa",
  ),
  family(
    "logscaled-spd",
    logscaledSpd,
    { size: 100, kappa: 1e8 },
    "Symmetric; eigenvalues from 1 to 1/kappa",
  ),
  family(
    "near-rank-one",
    nearRankOne,
    { rows: 50, cols: 25 },
    "Singular values 1, then 1e-10 to 1e-11",
  ),
  family(
    "one-large-singular-value",
    oneLargeSingularValue,
    { ...tall, kappa: 1e9 },
    "Singular values 1, 1/kappa, …, 1/kappa",
  ),
  family(
    "one-small-singular-value",
    oneSmallSingularValue,
    { ...tall, kappa: 1e9 },
    "Singular values 1, …, 1, 1/kappa",
  ),
  family(
    "two-large-singular-values",
    twoLargeSingularValues,
    tall,
    "Singular values 100, 10, then 1e-2 to 1e-8",
  ),
  family("stewart", stewart, { rows: 120, cols: 24 }, "κ = 1e20, a repeated and a zero column"),
  family(
    "stewart-extreme",
    stewartExtreme,
    { rows: 120, cols: 24 },
    "Half of the singular values are zero",
  ),

  family(
    ["glued-blocks", "glued"],
    gluedBlocks,
    { ...blocked, kappa: 10 ** 3.5, "block-kappa": 10 ** 3.5 },
    "Every block times the same ill-conditioned matrix",
  ),
  family(
    "glued-columns",
    gluedColumns,
    { rows: 200, cols: 100, "block-size": 5, kappa: 100, "block-kappa": 1000 },
    "As glued-blocks, with singular values falling from 1",
  ),
  family(
    "glued-panels",
    gluedPanels,
    { rows: 2000, cols: 180, "block-size": 5, "block-kappa": 1e7 },
    "Ill-conditioned orthogonal panels, each half the one before",
  ),
  family("piled", piled, { ...blocked, "block-kappa": 1e4 }, "Each block adds to the one before"),
  family(
    ["rank-deficient", "rank-def"],
    rankDeficient,
    blocked,
    "Gaussian; the first block is 100 times the last",
  ),

  family(
    ["laeuchli", "läuchli"],
    laeuchli,
    { rows: 120, cols: 24, eta: 1e-10 },
    "A row of ones over eta·I",
  ),
  family(
    "perturbed-laeuchli",
    perturbedLaeuchli,
    { rows: 1024, cols: 512, eta: 1e-2 },
    "The Läuchli matrix between two random factors",
  ),

  family(
    ["monomial-blocks", "monomial"],
    monomialBlocks,
    { rows: 120, cols: 32, "block-size": 8 },
    "Blocks [v, Av, A²v, …], each from a new v",
  ),
  family(
    ["monomial-sequence", "s-step"],
    monomialSequence,
    { rows: 120, cols: 24 },
    "One normalized sequence x, Ax, A²x, …",
  ),
  family(
    ["newton-sequence", "newton"],
    newtonSequence,
    { rows: 120, cols: 24 },
    "One normalized Newton basis with Leja shifts",
  ),
  family(
    "laplacian-krylov-by-power",
    laplacianKrylovByPower,
    krylov,
    "[X, AX, A²X, …], A a quarter of the Laplacian",
  ),
  family(
    "laplacian-krylov-by-vector",
    laplacianKrylovByVector,
    krylov,
    "The same columns in groups [x, Ax, A²x, …]",
  ),

  family("hilbert", hilbert, tall, "1/(i + j − 1)"),
  family("wave", wave, { rows: 2000, cols: 200 }, "sin(10(μ + x))/(cos(100(μ − x)) + 1.1)"),
  family("foxgood", foxgood, { size: 128 }, "√(s² + t²) by the midpoint rule"),

  family(
    "rotated-bidiagonal",
    rotatedBidiagonal,
    { size: 120, alpha: 0.8 },
    "R has alpha on its diagonal and ones above it",
  ),
  family(
    "rotated-dominant",
    rotatedDominant,
    { size: 200, alpha: 0.97 },
    "R has a unit diagonal and −alpha/√(j − 1) above it",
  ),
  family(
    "small-pivot",
    smallPivot,
    { rows: 400, cols: 40, rho: 1e-10 },
    "Gaussian, with one diagonal entry of R set to rho",
  ),
  family(
    "golub-klema-stewart",
    golubKlemaStewart,
    { size: 100 },
    "Triangular: 1/√j on the diagonal, −1/√j above it",
  ),
  family("kahan", kahan, { size: 100, theta: 1.2 }, "Triangular; column pivoting misses its rank"),

  family("rotated-simoncini", rotatedSimoncini, { size: 100 }, "simoncini in a random basis"),
  family(
    "fourier-rotated",
    fourierRotated,
    { size: 500, kappa: 1e3 },
    "Complex circulant; eigenvalues from 1/kappa to 1",
  ),
  family(
    "cosine-rotated",
    cosineRotated,
    { size: 500, kappa: 1e3 },
    "The same eigenvalues in the real cosine basis",
  ),

  ...sparseFamilies,
];
