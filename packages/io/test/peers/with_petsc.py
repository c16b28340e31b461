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
