"""Loads ours-* from the working folder into PETSc, and has PETSc write them in its binary form."""

import numpy as np
import scipy.io
import scipy.sparse as sp
from petsc4py import PETSc


def write(path, *objects, form=PETSc.Viewer.Format.DEFAULT):
    viewer = PETSc.Viewer().createBinary(path, "w")
    viewer.pushFormat(form)
    for each in objects:
        each.view(viewer)
    viewer.destroy()


def from_csr(S):
    return PETSc.Mat().createAIJ(S.shape, csr=(S.indptr, S.indices, S.data))


b = PETSc.Vec().createWithArray(np.arange(1.0, 5.0))
A = from_csr(sp.load_npz("ours-sparse.npz"))
dense = A.convert("dense", PETSc.Mat())
write("real-aij.dat", from_csr(scipy.io.mmread("ours-sparse.mtx").tocsr()))
write("real-rhs.dat", A, b)
write("real-dense.dat", dense)
write("real-native-rhs.dat", dense, b, form=PETSc.Viewer.Format.NATIVE)

# One triangle of the matrix with entries i + j + 1, in blocks.
for size in (1, 2, 3):
    S = PETSc.Mat().createSBAIJ((6, 6), size)
    S.setUp()
    S.setOption(PETSc.Mat.Option.IGNORE_LOWER_TRIANGULAR, True)
    S.setValues(range(6), range(6), np.add.outer(np.arange(6.0), np.arange(1.0, 7.0)))
    S.assemble()
    write(f"sbaij-{size}.dat", S)
