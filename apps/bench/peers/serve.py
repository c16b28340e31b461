"""The peers' side of the protocol: one line of JSON for each request, and one for its answer."""

import json
import socket
import sys
import time
from typing import Callable, Protocol

import numpy as np

PAUSE = 0.01
MOST_PAUSES = 50


class Work(Protocol):
    def run(self) -> float:
        """The seconds of one repetition."""

    def check(self) -> dict:
        """The error of the last answer, and a detail for the table."""


def read_csr(folder: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    indptr, indices = (np.fromfile(f"{folder}/{name}", np.int32) for name in ("indptr", "indices"))
    return indptr, indices, np.fromfile(f"{folder}/data")


def settle() -> None:
    """OpenBLAS's threads spin for a while after a call, which would slow the next contestant."""
    for _ in range(MOST_PAUSES):
        before = time.process_time()
        time.sleep(PAUSE)
        if time.process_time() - before < PAUSE / 5:
            return


def serve(kinds: dict[str, Callable[..., Work]], software: str) -> None:
    """Answers on the socket that the last argument names, and sleeps between requests."""
    works: dict[str, Work] = {}
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(sys.argv[-1])
        for line in connection.makefile():
            request = json.loads(line)
            action, key = request["action"], json.dumps(request["work"])
            answer = {}
            if action == "drop":
                works.pop(key, None)
            elif action == "run":
                if key not in works:
                    works[key] = kinds[request["work"].pop("kind")](**request["work"])
                answer = {"seconds": works[key].run()}
            else:
                answer = {**works[key].check(), "software": software}
                if not np.isfinite(answer["error"]):
                    answer["error"] = sys.float_info.max
            settle()
            connection.sendall(f"{json.dumps(answer)}\n".encode())
