"""Times PETSc's GMRES(30) on convection-diffusion with b = ones, and prints JSON.

Start it with mpirun: petsc_peer.py SIZE CONVECTION PRECONDITIONER RTOL ITERATIONS REPEATS
"""

import json
import sys
import time

import numpy as np
from petsc4py import PETSc

RESTART = 30


def convection_diffusion(size: int, convection: float) -> PETSc.Mat:
    """The gallery's matrix on size^3 points. Each rank builds its own rows."""
    n = size**3
    rank, ranks = PETSc.COMM_WORLD.rank, PETSc.COMM_WORLD.size
    rows = np.arange(n * rank // ranks, n * (rank + 1) // ranks)[:, None]
    offsets = np.array([-size * size, -size, -1, 0, 1, size, size * size])
    weights = np.array([-1 - convection] * 3 + [6] + [-1 + convection] * 3)
    coordinates = rows // np.maximum(abs(offsets), 1) % size + np.sign(offsets)
    inside = (coordinates >= 0) & (coordinates < size)
    indptr = np.append(0, inside.sum(axis=1).cumsum()).astype(PETSc.IntType)
    indices = (rows + offsets)[inside].astype(PETSc.IntType)
    data = np.broadcast_to(weights, inside.shape)[inside]
    return PETSc.Mat().createAIJ([(len(rows), n)] * 2, csr=(indptr, indices, data))


def solve(
    A: PETSc.Mat, b: PETSc.Vec, x: PETSc.Vec, preconditioner: str, rtol: float, limit: int
) -> tuple[float, int]:
    """Seconds, set-up included, and iterations. The orthogonalization is PETSc's default."""
    PETSc.COMM_WORLD.barrier()
    start = time.perf_counter()
    ksp = PETSc.KSP().create()
    ksp.setOperators(A)
    ksp.setType("gmres")
    ksp.setGMRESRestart(RESTART)
    ksp.getPC().setType(preconditioner)
    if preconditioner != "none":
        ksp.setPCSide(PETSc.PC.Side.RIGHT)  # So that rtol bounds the true residual.
    ksp.setTolerances(rtol=rtol, atol=0, max_it=limit)
    ksp.solve(b, x)
    PETSc.COMM_WORLD.barrier()
    result = time.perf_counter() - start, ksp.getIterationNumber()
    ksp.destroy()
    return result


def main(size: str, convection: str, preconditioner: str, rtol: str, limit: str, repeats: str) -> None:
    A = convection_diffusion(int(size), float(convection))
    x, b = A.createVecs()
    b.set(1)
    runs = [solve(A, b, x, preconditioner, float(rtol), int(limit)) for _ in range(int(repeats) + 1)]
    output = {
        "seconds": [seconds for seconds, _ in runs[1:]],
        "iterations": runs[-1][1],
        "accuracy": (b - A * x).norm() / b.norm(),
        "version": ".".join(map(str, PETSc.Sys.getVersion())),
    }
    PETSc.Sys.Print(json.dumps(output))


if __name__ == "__main__":
    main(*sys.argv[1:])
