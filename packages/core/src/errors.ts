/** The base of every error that orthoblock throws on purpose. Messages count rows from 1. */
export class OrthoblockError extends Error {
  override name: string = "OrthoblockError";
}

/** An argument, an option or a file is not what it must be. */
export class InputError extends OrthoblockError {
  override name: string = "InputError";
}

/** The problem does not fit in memory. The message gives the size needed. */
export class MemoryError extends OrthoblockError {
  override name: string = "MemoryError";
}

/** A worker thread trapped or died. The next call starts new workers. */
export class WorkerError extends OrthoblockError {
  override name: string = "WorkerError";
}

/** A method that the caller chose could not orthogonalize a column. */
export class BreakdownError extends OrthoblockError {
  override name: string = "BreakdownError";

  /**
   * @param method - The method's id.
   * @param column - The first column that it did not accept, counting from 0.
   * @param reductions - Global reductions made until then.
   */
  constructor(
    readonly method: string,
    readonly column: number,
    readonly reductions: number,
  ) {
    super(
      `${method} broke down at column ${column + 1} (counting from 1): the matrix is rank ` +
        "deficient or too ill conditioned for it; auto, houseqr and tsqr factor any matrix",
    );
  }
}
