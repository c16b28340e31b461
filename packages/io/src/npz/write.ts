import { type CsrMatrix, type DenseMatrix, isCsr } from "@orthoblock/core";
import { encodeZip } from "../archive/write-zip.js";
import { fromLatin1 } from "../bytes.js";
import { encodeArray, encodeHeader, encodeNpy } from "../npy/write.js";

type Chunks = Iterable<Uint8Array>;

function encodeIndices(indices: ArrayLike<number>): Chunks {
  return encodeArray(
    [indices instanceof Int32Array ? indices : Int32Array.from(indices)],
    [indices.length],
  );
}

/** A sparse matrix as `scipy.sparse.save_npz` stores it, and a dense one as `numpy.savez` does. */
export function encodeNpz(A: DenseMatrix | CsrMatrix, vector: boolean): Chunks {
  if (!isCsr(A)) return encodeZip({ "arr_0.npy": (): Chunks => encodeNpy(A, vector) });
  return encodeZip({
    "format.npy": (): Chunks => [encodeHeader("|S3", []), fromLatin1("csr")],
    "shape.npy": (): Chunks => encodeIndices([A.rows, A.cols]),
    "indptr.npy": (): Chunks => encodeIndices(A.indptr),
    "indices.npy": (): Chunks => encodeIndices(A.indices),
    "data.npy": (): Chunks => encodeArray([A.data], [A.indices.length], A.field),
  });
}
