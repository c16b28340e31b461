"""Times scipy.io.mmread on one thread and prints JSON: mmread_peer.py FILE REPEATS."""

import json
import sys
import time

import scipy
import scipy.io

if not hasattr(scipy.io, "_fast_matrix_market"):
    sys.exit(f"SciPy {scipy.__version__} has the slow reader; 1.12 or later is needed")
scipy.io._fast_matrix_market.PARALLELISM = 1

seconds = []
for _ in range(int(sys.argv[2]) + 1):
    start = time.perf_counter()
    scipy.io.mmread(sys.argv[1])
    seconds.append(time.perf_counter() - start)
print(json.dumps({"seconds": seconds[1:], "version": scipy.__version__}))
