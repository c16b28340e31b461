"""Times PETSc's GMRES(30) with b = ones, and prints JSON.

Start it with mpirun: petsc_peer.py FOLDER PRECONDITIONER RTOL ITERATIONS REPEATS
"""

import json
import sys
import time

import numpy as np
from petsc4py import PETSc

RESTART = 30


def load(folder: str) -> PETSc.Mat:
    """The CSR matrix whose raw arrays are in the folder. Each rank takes its own rows."""
    indptr, indices = (np.memmap(f"{folder}/{name}", np.int32, "r") for name in ("indptr", "indices"))
    data = np.memmap(f"{folder}/data", np.float64, "r")
    n = len(indptr) - 1
    rank, ranks = PETSc.COMM_WORLD.rank, PETSc.COMM_WORLD.size
    first, last = n * rank // ranks, n * (rank + 1) // ranks
    own = slice(indptr[first], indptr[last])
    csr = (indptr[first : last + 1] - indptr[first], np.array(indices[own]), np.array(data[own]))
    return PETSc.Mat().createAIJ([(last - first, n)] * 2, csr=csr)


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


def main(folder: str, preconditioner: str, rtol: str, limit: str, repeats: str) -> None:
    A = load(folder)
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
