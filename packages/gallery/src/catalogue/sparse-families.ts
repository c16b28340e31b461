import {
  cluster,
  cyclicShift,
  logscaledDiagonal,
  outliers,
  simoncini,
  sparseBidiagonal,
} from "../sparse/diagonals.js";
import { patchyDiffusion, recirculatingConvection, rotatedDiffusion } from "../sparse/diffusion.js";
import { elasticBeam } from "../sparse/elasticity.js";
import { graphLaplacian, scaleFreeLaplacian } from "../sparse/graphs.js";
import {
  anisotropicDiffusion,
  badlyScaledLaplacian,
  convectionDiffusion,
  helmholtz,
  laplacian,
  undampedHelmholtz,
} from "../sparse/grids.js";
import { unstructuredDiffusion, unstructuredMesh } from "../sparse/mesh.js";
import { stokes } from "../sparse/stokes.js";
import { type Family, family } from "./family.js";

export const sparseFamilies: readonly Family[] = [
  family(
    "laplacian",
    laplacian,
    { size: 32, dimensions: 2, shift: 0 },
    "The finite-difference Laplacian on a grid, plus shift·I",
  ),
  family(
    "convection-diffusion",
    convectionDiffusion,
    { size: 32, dimensions: 3, convection: 0.2, shift: 0 },
    "The Laplacian with off-diagonals −1 ∓ convection",
  ),
  family(
    "helmholtz",
    helmholtz,
    { size: 16, dimensions: 2, "wave-number": 1, damping: 0.5 },
    "The Laplacian minus (wave-number² − i·damping)·I",
  ),
  family(
    "badly-scaled-laplacian",
    badlyScaledLaplacian,
    { size: 64, decades: 3 },
    "The Laplacian with rows times 10^U(−decades, decades)",
  ),
  family(
    "anisotropic-diffusion",
    anisotropicDiffusion,
    { size: 12, alpha: 1 },
    "Trilinear elements on a cube, with a mixed derivative",
  ),
  family(
    "unstructured-mesh",
    unstructuredMesh,
    { size: 16, convection: 0.2 },
    "Convection-diffusion on a random tetrahedral mesh",
  ),
  family(
    "unstructured-diffusion",
    unstructuredDiffusion,
    { size: 16, patches: 4, contrast: 1e4, anisotropy: 1 },
    "Diffusion on that mesh, with a coefficient that jumps",
  ),
  family(
    "patchy-diffusion",
    patchyDiffusion,
    { size: 64, dimensions: 2, patches: 16, contrast: 1e4 },
    "Diffusion whose coefficient jumps between patches",
  ),
  family(
    "rotated-diffusion",
    rotatedDiffusion,
    { size: 64, anisotropy: 1000, angle: 0.5 },
    "Bilinear elements; anisotropy at an angle to the grid",
  ),
  family(
    "recirculating-convection",
    recirculatingConvection,
    { size: 64, peclet: 1000 },
    "Upwinded convection in a wind that turns in a square",
  ),
  family(
    "elastic-beam",
    elasticBeam,
    { size: 4, aspect: 9, "poisson-ratio": 0.3 },
    "A clamped beam of trilinear elements; 3 unknowns a node",
  ),
  family(
    "undamped-helmholtz",
    undampedHelmholtz,
    { size: 64, dimensions: 2, "points-per-wave": 20 },
    "Real, symmetric and indefinite",
  ),
  family(
    "stokes",
    stokes,
    { size: 32, pinned: 1 },
    "Staggered grid, with a zero block; singular if pinned=0",
  ),
  family(
    "graph-laplacian",
    graphLaplacian,
    { size: 1000, degree: 8, shift: 0 },
    "Of random points joined to those nearby; singular",
  ),
  family(
    "scale-free-laplacian",
    scaleFreeLaplacian,
    { size: 1000, degree: 8, shift: 0 },
    "Of a random graph with hubs; singular",
  ),

  family("simoncini", simoncini, { size: 100 }, "diag(1e-8, 2, 3, …)"),
  family(
    "logscaled-diagonal",
    logscaledDiagonal,
    { size: 10000, kappa: 1e5 },
    "Diagonal, from 1 to 1/kappa",
  ),
  family("outliers", outliers, { size: 2000 }, "Diagonal: 0.01 to 1, then 2, 3, …, 11"),
  family("cluster", cluster, { size: 2000 }, "Diagonal: 1 to 9, then 9.10 to 9.13"),
  family(
    "sparse-bidiagonal",
    sparseBidiagonal,
    { size: 1000 },
    "Diagonal 0.01, 0.1, 1, 2, … with ones above it",
  ),
  family(
    "cyclic-shift",
    cyclicShift,
    { size: 30 },
    "A permutation on which restarted GMRES stagnates",
  ),
];
