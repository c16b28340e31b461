"""LAPACK, Cholesky QR on OpenBLAS, GMRES, LSMR, splu and mmread, all through SciPy."""

import ctypes
import inspect
import time
from functools import partial
from typing import Callable

import numpy as np
import scipy
import scipy.io
import scipy.linalg
from dense_peer import Dense
from scipy.linalg import blas, lapack
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.linalg import gmres, lsmr, splu
from serve import read_csr, serve

Factors = tuple[np.ndarray, np.ndarray]


def householder(Y: np.ndarray) -> Factors:
    cols = Y.shape[1]
    lwork = 256 * cols
    reflectors, tau, _, _ = lapack.dgeqrf(Y, lwork=lwork, overwrite_a=True)
    R = np.triu(reflectors[:cols])
    return lapack.dorgqr(reflectors, tau, lwork=lwork, overwrite_a=True)[0], R


def cholesky_qr(Y: np.ndarray) -> Factors:
    """Multiplies by the inverse, because trmm is faster than trsm."""
    R, _ = lapack.dpotrf(blas.dsyrk(1.0, Y, trans=1), overwrite_a=True)
    return blas.dtrmm(1.0, lapack.dtrtri(R)[0], Y, side=1, overwrite_b=True), R


def cholesky_qr2(Y: np.ndarray) -> Factors:
    Y, first = cholesky_qr(Y)
    Q, second = cholesky_qr(Y)
    return Q, blas.dtrmm(1.0, second, first)


def norm_of_tall(M: np.ndarray) -> float:
    return float(np.sqrt(np.linalg.norm(M.T @ M, 2)))


class Qr:
    def __init__(self, factor: Callable[[np.ndarray], Factors], folder: str, rows: int, cols: int):
        self.factor = factor
        self.X = np.fromfile(f"{folder}/data").reshape((rows, cols), order="F")
        self.Y = np.empty_like(self.X)

    def run(self) -> float:
        self.Y[:] = self.X
        start = time.perf_counter()
        self.Q, self.R = self.factor(self.Y)
        return time.perf_counter() - start

    def check(self) -> dict:
        Q, R, X = self.Q, self.R, self.X
        loss = np.linalg.norm(Q.T @ Q - np.eye(len(R)), 2)
        difference = blas.dgemm(-1.0, Q, R, 1.0, X)
        return {"error": float(np.max([loss, norm_of_tall(difference) / norm_of_tall(X)]))}


class System:
    def check(self) -> dict:
        return {"error": float(np.linalg.norm(self.b - self.A @ self.x) / np.linalg.norm(self.b))}


class Splu(System):
    def __init__(self, folder: str):
        self.csr, self.b = read_csr(folder)[::-1], np.fromfile(f"{folder}/b")

    def run(self) -> float:
        start = time.perf_counter()
        self.A = csr_matrix(self.csr)
        self.x = splu(self.A.tocsc()).solve(self.b)
        return time.perf_counter() - start


class Gmres(System):
    def __init__(self, folder: str, restart: int, limit: int):
        indptr, indices, data = read_csr(folder)
        self.A = csr_matrix((data, indices, indptr))
        self.b = np.ones(self.A.shape[0])
        tolerance = "rtol" if "rtol" in inspect.signature(gmres).parameters else "tol"
        self.options = {tolerance: 1e-300, "atol": 0, "restart": restart, "maxiter": limit // restart}

    def run(self) -> float:
        start = time.perf_counter()
        self.x, _ = gmres(self.A, self.b, **self.options)
        return time.perf_counter() - start


class Lsmr:
    def __init__(self, folder: str, cols: int, limit: float):
        indptr, indices, data = read_csr(folder)
        self.A = csr_matrix((data, indices, indptr), shape=(len(indptr) - 1, cols))
        self.b = data[: self.A.shape[0]][::-1].copy()
        self.iterations = 0
        error = 1.0
        while error > limit:
            # Convergence is linear and slows down, so this guess falls short or just reaches.
            wanted = self.iterations * np.log(limit) / np.log(error) if error < 1 else 4
            self.iterations = max(self.iterations + 1, int(0.9 * wanted))
            self.run()
            error = self.check()["error"]

    def run(self) -> float:
        start = time.perf_counter()
        self.x = lsmr(self.A, self.b, atol=0, btol=0, maxiter=self.iterations)[0]
        return time.perf_counter() - start

    def check(self) -> dict:
        A, b = self.A, self.b
        error = np.linalg.norm(A.T @ (b - A @ self.x)) / np.linalg.norm(A.T @ b)
        return {"error": float(error), "detail": f"{self.iterations} iterations"}


class Read:
    def __init__(self, file: str, checksum: float):
        if not hasattr(scipy.io, "_fast_matrix_market"):
            raise RuntimeError(f"SciPy {scipy.__version__} has the slow reader; 1.12 is needed")
        scipy.io._fast_matrix_market.PARALLELISM = 1
        self.file, self.checksum = file, checksum

    def run(self) -> float:
        start = time.perf_counter()
        self.matrix = scipy.io.mmread(self.file)
        return time.perf_counter() - start

    def check(self) -> dict:
        A = coo_matrix(self.matrix)
        total = np.sum((1.0 + A.row + 2.0 * A.col) * np.abs(A.data))
        return {"error": float(abs(total / self.checksum - 1))}


def software() -> str:
    """Asks the loaded library, because SciPy records only the one that it was built against."""
    library = ctypes.CDLL(blas._fblas.__file__)
    for symbol in ("openblas_get_config", "scipy_openblas_get_config"):
        if hasattr(library, symbol):
            configuration = getattr(library, symbol)
            configuration.restype = ctypes.c_char_p
            name, version = configuration().decode().split()[:2]
            return f"SciPy {scipy.__version__} on {name} {version}"
    return f"SciPy {scipy.__version__} on a BLAS other than OpenBLAS"


if __name__ == "__main__":
    kinds = {
        "householder": partial(Qr, householder),
        "cholqr2": partial(Qr, cholesky_qr2),
        "qr": partial(Qr, partial(scipy.linalg.qr, mode="economic")),
        "dense": Dense,
        "gmres": Gmres,
        "lsmr": Lsmr,
        "splu": Splu,
        "read": Read,
    }
    serve(kinds, software())
