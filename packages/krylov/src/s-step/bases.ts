import { type Field, type Method, papers, type Recurrence, type Term } from "@orthoblock/core";
import type { Eigenvalue } from "../eigen/index.js";
import { distance, lejaOrder } from "./leja.js";

/** The polynomials with which an s-step method makes a block of Krylov vectors. */
export interface Basis extends Method {
  /** It wants this many Ritz values for each vector of a block. */
  readonly ritzPerStep: number;
  /** Its recurrence runs on through this many blocks before it starts again; 1 if absent. */
  readonly blocks?: number;
  /** The first `length` steps. A real matrix's Ritz values come in exact conjugate pairs. */
  recurrence(length: number, ritz: readonly Eigenvalue[], field: Field): Recurrence;
}

const ZERO: Eigenvalue = { re: 0, im: 0 };
/** A Ritz value at the mean would give γ = 0, so γ is at least this share of the largest. */
const LEAST_SCALE: number = 1 / 64;

export const monomial: Basis = {
  id: "monomial",
  facts: {
    summary: "v, Av, A²v, …; its condition grows exponentially",
    paper: papers.caGmresThesis,
  },
  ritzPerStep: 0,
  recurrence: (length) => Array.from({ length }, () => ({ beta: ZERO, gamma: 1, delta: 0 })),
};

/**
 * The Newton recurrence for shifts in this order, repeated as needed. A real matrix's pair a ± ib
 * takes two real steps, since (A − a)² + b² is the product of their factors.
 */
export function newtonRecurrence(
  length: number,
  shifts: readonly Eigenvalue[],
  field: Field,
  gammaOf: (shift: Eigenvalue) => number = () => 1,
): Recurrence {
  return Array.from({ length }, (_, i): Term => {
    const shift = shifts[i % shifts.length];
    const gamma = gammaOf(shift);
    if (field === "complex") return { beta: shift, gamma, delta: 0 };
    // The step before divided by the same γ.
    const delta = shift.im < 0 ? -shift.im * (shift.im / gamma) : 0;
    return { beta: { re: shift.re, im: 0 }, gamma, delta };
  });
}

/** γ = |mean − θ|, which keeps the vectors' norms near 1. */
export function distanceFromMean(ritz: readonly Eigenvalue[]): (shift: Eigenvalue) => number {
  const mean = {
    re: ritz.reduce((sum, { re }) => sum + re, 0) / ritz.length,
    im: ritz.reduce((sum, { im }) => sum + im, 0) / ritz.length,
  };
  const radius = Math.max(...ritz.map((value) => distance(value, mean)));
  const least = LEAST_SCALE * radius || distance(mean, ZERO) || 1;
  return (shift) => Math.max(distance(shift, mean), least);
}

export const newton: Basis = {
  id: "newton",
  facts: { summary: "Shifted by s Ritz values in Leja order", paper: papers.caGmresThesis },
  ritzPerStep: 1,
  recurrence: (length, ritz, field) => newtonRecurrence(length, lejaOrder(ritz, field), field),
};

export const scaledNewton: Basis = {
  id: "scaled-newton",
  facts: { summary: "Newton, each step divided by |mean θ − θᵢ|", paper: papers.adaptiveStep },
  ritzPerStep: 1,
  recurrence: (length, ritz, field) =>
    newtonRecurrence(length, lejaOrder(ritz, field), field, distanceFromMean(ritz)),
};

const newton2s: Basis = {
  ...newton,
  id: "newton-2s",
  facts: { summary: "Newton with the first s of 2s Ritz values", paper: papers.caGmresThesis },
  ritzPerStep: 2,
};

const newtonSpread: Basis = {
  ...newton2s,
  id: "newton-spread",
  facts: { summary: "Newton with 2s Ritz values over two blocks", paper: papers.caGmresThesis },
  blocks: 2,
};

/**
 * The papers only name this basis. Here its ellipse is the one inscribed in the bounding box of the
 * Ritz values, with half-axes a and b, and its polynomials are scaled to be about 1 on it.
 */
export const chebyshev: Basis = {
  id: "chebyshev",
  facts: { summary: "Chebyshev polynomials of the Ritz values' ellipse", paper: papers.twoStage },
  ritzPerStep: 2,
  recurrence(length, ritz): Recurrence {
    const [[re, a], [im, b]] = (["re", "im"] as const).map((part) => {
      const parts = ritz.map((value) => value[part]);
      const [low, high] = [Math.min(...parts), Math.max(...parts)];
      return [(low + high) / 2, (high - low) / 2];
    });
    const size = a + b || Math.hypot(re, im) || 1;
    return Array.from({ length }, (_, i) => ({
      beta: { re, im },
      gamma: i === 0 ? size : size / 2,
      delta: i === 0 ? 0 : (a - b) / 2,
    }));
  },
};

export const bases: readonly Basis[] = [
  monomial,
  newton,
  scaledNewton,
  newton2s,
  newtonSpread,
  chebyshev,
];
