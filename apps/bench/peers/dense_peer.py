"""gemm, potrf, getrf and trsm, in place."""

import time

import numpy as np
from scipy.linalg import get_blas_funcs, get_lapack_funcs

TYPES = {
    ("float64", "real"): np.float64,
    ("float32", "real"): np.float32,
    ("float64", "complex"): np.complex128,
    ("float32", "complex"): np.complex64,
}


def product_error(whole: np.ndarray, left: np.ndarray, right: np.ndarray) -> float:
    v = np.cos(np.arange(whole.shape[1]))
    size = np.linalg.norm(left) * np.linalg.norm(right) * np.linalg.norm(v) / np.sqrt(right.size)
    return float(np.linalg.norm(left @ (right @ v) - whole @ v) / size)


class Dense:
    def __init__(self, folder, operation, precision, field, rows, cols, depth, batch):
        def load(name: str, shape: tuple[int, int]) -> np.ndarray:
            words = np.fromfile(f"{folder}/{name}", TYPES["float64", field])
            return words.reshape(shape, order="F").astype(TYPES[precision, field], order="F")

        A, B = self.A, self.B = load("A", (rows, depth)), load("B", (depth, cols))
        X = self.X = np.zeros((rows, cols), A.dtype, order="F")
        gemm, trsm = get_blas_funcs(("gemm", "trsm"), (A,))
        potrf, getrf = get_lapack_funcs(("potrf", "getrf"), (A,))
        self.operation, self.batch = operation, batch
        self.start, self.call = {
            "product": (None, lambda: gemm(1, A, B, 0, X, 0, 0, 1)),
            "cholesky": (A, lambda: potrf(X, 1, 0, 1)),
            "lu": (A, lambda: getrf(X, 1)),
            "solve": (B, lambda: trsm(1, A, X, 0, 0, 0, 0, 1)),
        }[operation]

    def run(self) -> float:
        seconds = 0.0
        for _ in range(self.batch):
            if self.start is not None:
                self.X[:] = self.start
            start = time.perf_counter()
            self.result = self.call()
            seconds += time.perf_counter() - start
        return seconds / self.batch

    def check(self) -> dict:
        A, B, X = self.A, self.B, self.X
        if self.operation == "product":
            return {"error": product_error(X, A, B)}
        if self.operation == "cholesky":
            return {"error": product_error(A, np.tril(X), np.tril(X).conj().T)}
        if self.operation == "solve":
            return {"error": product_error(B, np.triu(A), X)}
        order = np.arange(len(A))
        for j, i in enumerate(self.result[1]):
            order[[j, i]] = order[[i, j]]
        return {"error": product_error(A[order], np.tril(X, -1) + np.eye(len(A)), np.triu(X))}
