// How the cells of a sweep are named and coloured, in figures and in tables alike.
import type { Cell } from "../sweep/sweep.js";
import { inkAt, rampAt } from "./colours.js";

export type Measure = "lossOfOrthogonality" | "residual" | "choleskyResidual";

export const measureNames: Readonly<Record<Measure, string>> = {
  lossOfOrthogonality: "Loss of orthogonality ‖I − QᴴQ‖",
  residual: "Residual ‖X − QR‖/‖X‖",
  choleskyResidual: "Cholesky residual ‖XᴴX − RᴴR‖/‖X‖²",
};

/** A cell's text, and its colours as #rrggbb. */
export interface Look {
  readonly label: string;
  readonly fill: string;
  readonly ink: string;
}

const BREAKDOWN: Look = { label: "×", fill: "#e4e4e4", ink: "#000000" };
const REFUSED: Look = { label: "n/a", fill: "#ffffff", ink: "#555555" };

/** @internal */
export function skeletonName({ skeleton }: Pick<Cell, "skeleton">): string {
  return skeleton ?? "none";
}

/** @internal */
export function methodName({ skeleton, muscle }: Pick<Cell, "skeleton" | "muscle">): string {
  return skeleton === null ? muscle : `${skeleton}∘${muscle}`;
}

function oneDigit(value: number): string {
  if (!Number.isFinite(value)) return "∞";
  const rounded = Number(value.toPrecision(1));
  const plain = rounded === 0 || (rounded >= 0.01 && rounded < 1000);
  return plain ? String(rounded) : rounded.toExponential().replace("+", "");
}

/** The colours run from the unit roundoff to 1, on a logarithmic scale. */
export function valueLook(value: number, unitRoundoff: number): Look {
  const share = value < 1 ? Math.max(1 - Math.log(value) / Math.log(unitRoundoff), 0) : 1;
  return { label: oneDigit(value), fill: rampAt(share), ink: inkAt(share) };
}

export function cellLook(cell: Cell, measure: Measure, unitRoundoff: number): Look {
  if (cell.status !== "factored") return cell.status === "breakdown" ? BREAKDOWN : REFUSED;
  const look = valueLook(cell[measure], unitRoundoff);
  const star = cell.sketched && measure === "lossOfOrthogonality" ? "*" : "";
  return { ...look, label: look.label + star };
}

/** What the signs mean that appear among these cells. @internal */
export function cellNotes(cells: readonly Cell[]): string[] {
  const notes = cells.flatMap((cell) => {
    if (cell.status === "factored") return cell.sketched ? "* of the sketch ΘQ" : [];
    return cell.status === "breakdown" ? "× breakdown" : "n/a refused by the method";
  });
  return [...new Set(notes)].sort();
}
