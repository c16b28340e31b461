// What the lab must know of a gallery matrix before it is generated.
import { type Description, type Family, families, parseDescription } from "@orthoblock/gallery";
import { faultOf, type Shape, type Use } from "./limits.js";

/** The sparse families, with the dimensions of their grids unless a parameter gives them. */
const SPARSE: Readonly<Partial<Record<string, number>>> = {
  laplacian: 2,
  "convection-diffusion": 3,
  helmholtz: 2,
  "badly-scaled-laplacian": 2,
  "anisotropic-diffusion": 3,
  "unstructured-mesh": 3,
  "unstructured-diffusion": 3,
  "patchy-diffusion": 2,
  "rotated-diffusion": 2,
  "recirculating-convection": 2,
  "undamped-helmholtz": 2,
  "graph-laplacian": 1,
  "scale-free-laplacian": 1,
  simoncini: 1,
  "logscaled-diagonal": 1,
  outliers: 1,
  cluster: 1,
  "sparse-bidiagonal": 1,
  "cyclic-shift": 1,
};

/** The rows of the sparse families that have several unknowns to a cell. */
const COUPLED: Readonly<Partial<Record<string, (values: Description["values"]) => number>>> = {
  "elastic-beam": ({ size, aspect }) => 3 * aspect * size * (size + 1) ** 2,
  stokes: ({ size, pinned }) => 2 * size * (size - 1) + size ** 2 - pinned,
};

export function shapeOf({ family, values }: Description): Shape {
  const coupled = COUPLED[family.id]?.(values);
  if (coupled !== undefined) return { rows: coupled, cols: coupled, sparse: true };
  const { rows, cols, size, vectors, powers, dimensions = SPARSE[family.id] ?? 1 } = values;
  if (size === undefined) return { rows, cols, sparse: false };
  if (vectors !== undefined) return { rows: size ** 2, cols: vectors * powers, sparse: false };
  return { rows: size ** dimensions, cols: size ** dimensions, sparse: family.id in SPARSE };
}

function familiesFor(use: Use): Family[] {
  return families.filter(({ id }) => !faultOf(shapeOf(parseDescription(id)), use));
}

/** Those that suit each use with their default parameters. */
export const FAMILIES: Readonly<Record<Use, readonly Family[]>> = {
  matrix: familiesFor("matrix"),
  system: familiesFor("system"),
};

/** Every digit of a number, with an exponent in place of many zeros. */
export function exactText(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential().replace("+", "")];
  return scientific.length + 1 < plain.length ? scientific : plain;
}

/** The text that `generate` takes. */
export function describe({ family, values }: Description): string {
  const settings = Object.entries(values).map(([id, value]) => `${id}=${exactText(value)}`);
  return `${family.id}:${settings.join(",")}`;
}
