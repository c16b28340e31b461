// The kernels of sparse fronts, for one instruction set and precision.
#include "fronts/extend-add.h"
#include "fronts/pivot-symmetric.h"
#include "fronts/pivot-unsymmetric.h"

const FrontKernels IN_VARIANT(front_kernels) = {
    .pivot_symmetric = pivot_symmetric,
    .pivot_unsymmetric = pivot_unsymmetric,
    .pivot_nulls = pivot_nulls,
    .largest = largest_entry,
    .extend_add = extend_add,
    .forward = forward,
    .backward_transposed = backward_transposed,
    .backward = backward,
    .divide = divide,
};
