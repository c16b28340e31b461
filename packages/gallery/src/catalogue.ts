import type { Matrix, Named } from "@orthoblock/core";
import { hilbert } from "./hilbert.js";
import { gaussian, logscaled } from "./random-dense.js";
import { convectionDiffusion } from "./stencil.js";

export interface Parameter extends Named {
  readonly default: number;
  readonly least?: number;
  readonly most?: number;
  readonly whole?: boolean;
}

/** A family of matrices that can be asked for by name. */
export interface Family extends Named {
  readonly summary: string;
  readonly parameters: readonly Parameter[];
  make(values: Readonly<Record<string, number>>, seed: number): Matrix;
}

const count = (id: string, value: number): Parameter => ({
  id,
  default: value,
  least: 1,
  whole: true,
});
const shape: readonly Parameter[] = [count("rows", 1000), count("cols", 20)];
const grid = (dimensions: number): Parameter[] => [
  count("size", 32),
  { ...count("dimensions", dimensions), most: 3 },
];

export const families: readonly Family[] = [
  {
    id: "logscaled",
    aliases: ["standard"],
    summary: "Random singular vectors; singular values from 1 to 1/kappa",
    parameters: [...shape, { id: "kappa", default: 1e6, least: 1 }],
    make: ({ rows, cols, kappa }, seed) => logscaled(rows, cols, kappa, seed),
  },
  {
    id: "gaussian",
    aliases: ["rand-normal"],
    summary: "Independent standard normal entries",
    parameters: shape,
    make: ({ rows, cols }, seed) => gaussian(rows, cols, seed),
  },
  {
    id: "hilbert",
    summary: "1/(i + j − 1)",
    parameters: shape,
    make: ({ rows, cols }) => hilbert(rows, cols),
  },
  {
    id: "laplacian",
    summary: "The finite-difference Laplacian on a grid",
    parameters: grid(2),
    make: ({ size, dimensions }) => convectionDiffusion(size, dimensions, 0),
  },
  {
    id: "convection-diffusion",
    summary: "The Laplacian with off-diagonals −1 ∓ convection",
    parameters: [...grid(3), { id: "convection", default: 0.2 }],
    make: ({ size, dimensions, convection }) => convectionDiffusion(size, dimensions, convection),
  },
];
