import { InputError } from "@orthoblock/core";

/** `cholesky` has met a matrix that is not Hermitian, or a pivot that is not positive. */
export class NotPositiveDefiniteError extends InputError {
  override name: string = "NotPositiveDefiniteError";
}

/** `lu` has met a matrix that is too far from full rank for its factors to be of use. */
export class SingularMatrixError extends InputError {
  override name: string = "SingularMatrixError";
}
