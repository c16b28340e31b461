"""Checks the files ours-* in the working folder, and writes the same matrices in every form."""

import io
import os
import tarfile

import numpy as np
import scipy.io
import scipy.sparse as sp

real = np.array([0.1, -1 / 3, 0, 0, 0, 1e-200, 0, 4, 2e200, 0, 0, 0, 0, 7, 0, 0]).reshape(4, 4).T
matrices = {"real": real, "complex": real + 2j * real + 0}
b = np.arange(1.0, 5.0)

for name in ["dense", "sparse", "complex", "complex-sparse"]:
    expected = matrices["complex" if "complex" in name else "real"]
    path = f"ours-{name}"
    packed = sp.load_npz(f"{path}.npz") if "sparse" in name else np.load(f"{path}.npz")["arr_0"]
    table = np.loadtxt(f"{path}.csv", delimiter=",", dtype=expected.dtype)
    for ours in [scipy.io.mmread(f"{path}.mtx"), np.load(f"{path}.npy"), packed, table]:
        np.testing.assert_array_equal(ours.toarray() if sp.issparse(ours) else ours, expected)


class Pipe(io.FileIO):
    """A file in which zip cannot go back to fill in the sizes."""

    def seek(self, *_):
        raise OSError


for kind, A in matrices.items():
    S = sp.csc_matrix(A)
    for layout in ["csr", "csc", "coo", "dia"]:
        sp.save_npz(f"{kind}-{layout}.npz", S.asformat(layout), compressed=layout != "csc")
    sp.save_npz(f"{kind}-bsr.npz", S.tobsr((2, 2)))
    np.savez(f"{kind}-rhs.npz", A=A, b=b, note="text", extra=np.array([{}]))
    for save in [np.savez, np.savez_compressed]:
        with Pipe(f"{kind}-piped-{save.__name__}.npz", "w") as pipe:
            save(pipe, A)
    np.save(f"{kind}-big.npy", np.ascontiguousarray(A).astype(A.dtype.newbyteorder(">")))
    np.save(f"{kind}-long.npy", A.astype(np.clongdouble if kind == "complex" else np.longdouble))
    np.savetxt(f"{kind}-blanks.txt.gz", A, header="made by NumPy")
    np.savetxt(f"{kind}-header.csv", A, delimiter=",", header="a,b,c,d", comments="")
    for form, M in [("dense", A), ("sparse", S)]:
        scipy.io.mmwrite(f"{kind}-{form}.mtx", M, precision=17)
        scipy.io.savemat(f"{kind}-{form}-rhs-4.mat", {"K": M, "b": b, "note": "text"}, format="4")
        scipy.io.savemat(f"{kind}-{form}-rhs-5.mat", {"K": M, "b": b, "cell": [1, "a"]})
        problem = {"Problem": {"title": "text", "A": M, "b": b, "aux": {"C": M}}}
        scipy.io.savemat(f"{kind}-{form}-rhs-7.mat", problem, do_compression=True)

scipy.io.hb_write("real-boeing.rua", sp.csc_matrix(real))
scipy.io.mmwrite("b.mtx", b[:, None])
for name, form in [("gnu", tarfile.GNU_FORMAT), ("pax", tarfile.PAX_FORMAT)]:
    with tarfile.open(f"real-rhs-{name}.tar.gz", "w:gz", format=form) as archive:
        stem = os.path.join("long" * 30, "long" * 30)
        archive.add("real-sparse.mtx", f"{stem}.mtx")
        archive.add("b.mtx", f"{stem}_b.mtx")

for dtype in "? i1 u1 i2 u2 i4 u4 i8 u8 f2 f4".split():
    np.save(f"pattern-{np.dtype(dtype).name}.npy", (real != 0).astype(dtype))
scipy.io.savemat("pattern-logical.mat", {"A": sp.csc_matrix(real != 0)})
scipy.io.savemat("pattern-int16.mat", {"A": (real != 0).astype("i2")})
sp.save_npz("pattern-bool.npz", sp.csr_matrix(real != 0))
np.savez("vector.npz", format="coo", shape=[4], coords=[[3, 2, 1, 0]], data=b[::-1])


class Pipe(io.RawIOBase):
    """A file that cannot seek, so that each member's size follows its data."""

    def __init__(self, file):
        self.write = file.write


X = np.load("ours-dense.npy")
extras = {
    "text": dict(note="PK\x07\x08" * 9000, raw=b"PK\x07\x08" * 50),
    "objects": dict(about=np.array({"by": "me"}), when=np.datetime64("2020-01-01")),
    "records": dict(table=np.zeros(3, dtype="i4,U2")),
    "format": dict(format="raw"),
    "format-csr": dict(format="csr", shape=X.shape),
    "format-indices": dict(format="png", shape=X.shape, indices=[1, 2]),
    "format-number": dict(format=2),
}
for name, members in extras.items():
    with open(f"real-piped-{name}.npz", "wb") as file:
        np.savez(Pipe(file), **members, data=X, last="end")
