"""PETSc from the CSR arrays to x, with one of the preconditioners that its users choose among."""

import time

import numpy as np
from petsc4py import PETSc
from serve import read_csr

WORLD = PETSc.COMM_WORLD
HMIS = {"coarsen_type": "HMIS", "interp_type": "ext+i", "P_max": 4}


def own_rows(folder: str) -> tuple[slice, int, tuple[np.ndarray, ...]]:
    """This rank's range of rows, the number of all rows, and the range's CSR arrays."""
    indptr, indices, data = read_csr(folder)
    n = len(indptr) - 1
    first, last = n * WORLD.rank // WORLD.size, n * (WORLD.rank + 1) // WORLD.size
    own = slice(indptr[first], indptr[last])
    return slice(first, last), n, (indptr[first : last + 1] - indptr[first], indices[own], data[own])


def options_of(preconditioner: str, kind: str) -> dict:
    if preconditioner == "MUMPS":
        factors = "lu" if kind == "general" else "cholesky"
        # Pivoting on an indefinite matrix needs more room than MUMPS reserves.
        return {"pc_type": factors, "pc_factor_mat_solver_type": "mumps", "mat_mumps_icntl_14": 100}
    return {
        "hypre": {"pc_type": "hypre"},
        "hypre with HMIS": {"pc_type": "hypre", **{f"pc_hypre_boomeramg_{k}": v for k, v in HMIS.items()}},
        "GAMG": {"pc_type": "gamg"},
        "block ICC": {"pc_type": "bjacobi", "sub_pc_type": "icc"},
        "block ILU": {"pc_type": "bjacobi", "sub_pc_type": "ilu"},
    }[preconditioner]


class Answer:
    def __init__(self, folder: str, symmetry: str, preconditioner: str, rtol: float):
        rows, self.n, self.csr = own_rows(folder)
        self.b = PETSc.Vec().createWithArray(np.fromfile(f"{folder}/b")[rows], (rows.stop - rows.start, self.n))
        self.x = self.b.duplicate()
        self.symmetry, self.rtol, self.A = symmetry, rtol, None
        self.method = "cg" if symmetry == "definite" else "gmres"
        self.options = options_of(preconditioner, symmetry)

    def run(self) -> float:
        if self.A:
            self.A.destroy()
        database = PETSc.Options()
        for name, value in self.options.items():
            database[name] = value
        WORLD.barrier()
        start = time.perf_counter()
        self.A = PETSc.Mat().createAIJ([(self.b.local_size, self.n)] * 2, csr=self.csr)
        if self.symmetry != "general":
            self.A.setOption(PETSc.Mat.Option.SPD if self.method == "cg" else PETSc.Mat.Option.SYMMETRIC, True)
        ksp = PETSc.KSP().create()
        ksp.setOperators(self.A)
        ksp.setType(self.method)
        ksp.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
        ksp.setTolerances(rtol=self.rtol, atol=0)
        ksp.setFromOptions()
        ksp.solve(self.b, self.x)
        seconds = time.perf_counter() - start
        self.iterations = ksp.getIterationNumber()
        ksp.destroy()
        for name in self.options:
            del database[name]
        return seconds

    def check(self) -> dict:
        error = (self.b - self.A * self.x).norm() / self.b.norm()
        return {"error": error, "detail": f"{self.iterations} iterations of {self.method.upper()}"}
