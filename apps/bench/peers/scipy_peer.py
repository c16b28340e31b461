"""Times one SciPy workload and prints JSON: scipy_peer.py qr|gmres FILE REPEATS [ITERATIONS]."""

import inspect
import json
import sys
import time
from typing import Callable

import numpy as np
import scipy
import scipy.io
from scipy.linalg import lapack
from scipy.sparse.linalg import gmres

RESTART = 30


def timed(work: Callable[[], np.ndarray]) -> tuple[float, np.ndarray]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def run_qr(path: str, repeats: int) -> tuple[list[float], float]:
    """geqrf and orgqr in place, on warm memory and with ample workspace."""
    X = np.asfortranarray(np.load(path))
    Y = X.copy(order="F")
    lwork = 256 * X.shape[1]

    def factor() -> np.ndarray:
        reflectors, tau, _, _ = lapack.dgeqrf(Y, lwork=lwork, overwrite_a=True)
        return lapack.dorgqr(reflectors, tau, lwork=lwork, overwrite_a=True)[0]

    seconds = []
    for _ in range(repeats + 1):
        Y[:] = X
        elapsed, Q = timed(factor)
        seconds.append(elapsed)
    return seconds[1:], float(np.linalg.norm(Q.T @ Q - np.eye(Q.shape[1]), 2))


def run_gmres(path: str, repeats: int, iterations: int) -> tuple[list[float], float]:
    A = scipy.io.mmread(path).tocsr()
    b = np.ones(A.shape[0])
    tolerance = "rtol" if "rtol" in inspect.signature(gmres).parameters else "tol"
    options = {tolerance: 1e-300, "atol": 0, "restart": RESTART, "maxiter": iterations // RESTART}
    runs = [timed(lambda: gmres(A, b, **options)[0]) for _ in range(repeats + 1)]
    residual = np.linalg.norm(b - A @ runs[-1][1]) / np.linalg.norm(b)
    return [elapsed for elapsed, _ in runs[1:]], float(residual)


if __name__ == "__main__":
    kind, file, *counts = sys.argv[1:]
    times, accuracy = {"qr": run_qr, "gmres": run_gmres}[kind](file, *map(int, counts))
    print(json.dumps({"seconds": times, "accuracy": accuracy, "version": scipy.__version__}))
