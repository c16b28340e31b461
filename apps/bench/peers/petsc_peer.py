"""PETSc's GMRES with b = ones and its default orthogonalization. Start it with mpirun."""

import time

from petsc4py import PETSc
from petsc_answer import WORLD, Answer, own_rows
from serve import serve


class Gmres:
    """The time includes the preconditioner's set-up, but not the assembly of the matrix."""

    def __init__(self, folder: str, restart: int, preconditioner: str, rtol: float, limit: int):
        rows, n, csr = own_rows(folder)
        self.A = PETSc.Mat().createAIJ([(rows.stop - rows.start, n)] * 2, csr=csr)
        self.x, self.b = self.A.createVecs()
        self.b.set(1)
        self.restart, self.preconditioner, self.rtol, self.limit = restart, preconditioner, rtol, limit

    def run(self) -> float:
        WORLD.barrier()
        start = time.perf_counter()
        ksp = PETSc.KSP().create()
        ksp.setOperators(self.A)
        ksp.setType("gmres")
        ksp.setGMRESRestart(self.restart)
        ksp.getPC().setType(self.preconditioner)
        if self.preconditioner != "none":
            ksp.setPCSide(PETSc.PC.Side.RIGHT)  # So that rtol bounds the true residual.
        ksp.setTolerances(rtol=self.rtol, atol=0, max_it=self.limit)
        ksp.solve(self.b, self.x)
        seconds = time.perf_counter() - start
        self.iterations = ksp.getIterationNumber()
        ksp.destroy()
        return seconds

    def check(self) -> dict:
        error = (self.b - self.A * self.x).norm() / self.b.norm()
        return {"error": error, "detail": f"{self.iterations} iterations"}


if __name__ == "__main__":
    serve({"gmres": Gmres, "answer": Answer}, "PETSc " + ".".join(map(str, PETSc.Sys.getVersion())))
