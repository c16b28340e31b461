// The dense kernels of one instruction set and precision.
#include "dense/lu-leaf.h"
#include "dense/product.h"
#include "dense/triangular-leaves.h"

_Static_assert((SOLVE_LEAF * STRIP) * sizeof(real) <= sizeof(Packed), "a strip fits the workspace");

const DenseKernels IN_VARIANT(dense_kernels) = {
    .real_bytes = sizeof(real),
    .workspace_bytes = sizeof(Packed),
    .tile_rows = TILE_ROWS,
    .tile_cols = TILE_COLS,
    .strip_height = STRIP,
    .multiply = multiply,
    .solve_leaf = solve_leaf,
    .cholesky_leaf = cholesky_leaf,
    .lu_leaf = lu_leaf,
    .swap_rows = swap_rows,
};
