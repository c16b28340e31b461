// The loops around the tile, as in Goto and van de Geijn (2008). An operand is packed only where
// the copy is repaid, which changes no bit.
#pragma once
#include "pack.h"
#include "thin-product.h"

enum {
  // An operand of at most this many real numbers is in the cache wherever it lies.
  CACHED_REALS = 96 * 1024 / sizeof(real),
  // A that meets one tile's columns is read once, this many columns side by side.
  STREAMED_DEPTH = 8,
};

// Part of a product in real terms, with operands where they lie or where they were packed.
typedef struct {
  const Product *product;
  Span rows, cols;
  // Strips from this real row of the block on are at `packed_a`, and earlier ones at `a`.
  size_t packed_from;
  const real *a, *packed_a, *b;
  ptrdiff_t b_panel;
  Tile tile;
} Block;

// A tile that C does not hold whole goes through a buffer. `row` counts real rows.
static void multiply_ragged(const Block *block, Tile tile, size_t row, size_t height, Span cols) {
  const Matrix *C = &block->product->C;
  size_t parts = parts_of(C), end = least(row + height, block->rows.to * parts);
  ptrdiff_t down = parts == 2 ? 1 : in_reals(C->down);
  _Alignas(VECTOR_BYTES) real sums[TILE_COLS][TILE_ROWS];
  real factor = tile.factor;
  bool adds = tile.adds;
  tile.c = sums[0], tile.c_across = TILE_ROWS, tile.factor = 1, tile.adds = false;
  tile_kernel(height, cols.to - cols.from)(&tile);
  for (size_t j = cols.from; j < cols.to; j++) {
    Span kept = rows_with(block->product->entries, (Span){row, end}, (Span){j * parts, (j + 1) * parts});
    const real *sum = sums[j - cols.from] + (kept.from - row);
    real *c = real_at(C, 0, j) + (ptrdiff_t)kept.from * down;
    size_t left = kept.to - kept.from;
    for (; down == 1 && left >= LANES; left -= LANES, c += LANES, sum += LANES)
      store(c, add_product(adds ? load(c) : splat(0), splat(factor), load(sum)));
    for (; left > 0; left--, c += down) *c = add_one_product(adds ? *c : 0, factor, *sum++);
  }
}

// All tiles of the block in these columns, which are as many as some kernel takes.
static void multiply_panel(Block *block, Span cols, const real *next_b) {
  const Product *P = block->product;
  Tile *tile = &block->tile;
  size_t parts = parts_of(&P->C), first = block->rows.from * parts, width = cols.to - cols.from;
  Span some = rows_with(P->entries, block->rows, cols);
  Span all = rows_with(P->entries, block->rows, (Span){cols.to - 1, cols.from + 1});
  if (P->C.down != (ptrdiff_t)(parts * sizeof(real))) all.to = 0;
  real *c = real_at(&P->C, 0, cols.from);
  size_t end = some.to * parts, row = first + (some.from * parts - first) / TILE_ROWS * TILE_ROWS;
  for (size_t asked = 0; some.from < some.to && row < end; row += TILE_ROWS) {
    // The next panel of B arrives a few lines with each tile.
    for (int line = 0; next_b && line < 2 && asked < tile->depth; line++) {
      UNROLLED for (int j = 0; j < TILE_COLS; j++)
        prefetch_far(tile->b_down == 1 ? next_b + j * tile->b_across + asked
                                       : next_b + asked * TILE_COLS + j * (CACHE_LINE / sizeof(real)));
      asked += CACHE_LINE / sizeof(real);
    }
    size_t i = row - first, height = end - row > TILE_ROWS / 2 ? TILE_ROWS : TILE_ROWS / 2;
    bool packed = i >= block->packed_from;
    tile->a = packed ? block->packed_a + (i - block->packed_from) * tile->depth : block->a + i;
    tile->a_across = packed ? TILE_ROWS : in_reals(P->A.across);
    tile->c = c + row;
    if (row >= all.from * parts && row + height <= all.to * parts) tile_kernel(height, width)(tile);
    else multiply_ragged(block, *tile, row, height, cols);
  }
}

static void multiply_block(Block *block, bool prefetches) {
  const real *panel = block->b;
  for (size_t j = block->cols.from; j < block->cols.to; j += TILE_COLS, panel += block->b_panel) {
    size_t end = least(j + TILE_COLS, block->cols.to);
    for (size_t from = j, to; from < end; from = to) {
      to = from + tile_width(end - from);
      block->tile.b = panel + (ptrdiff_t)(from - j) * block->tile.b_across;
      multiply_panel(block, (Span){from, to}, prefetches ? panel + block->b_panel : NULL);
    }
  }
}

// Points the block at its rows of A, in columns `steps`.
static void place_a(Block *block, Span steps, bool in_place, Packed *packed) {
  const Product *P = block->product;
  size_t rows = block->rows.to - block->rows.from;
  block->packed_from = in_place ? rows - rows % TILE_ROWS : 0;
  if (in_place && rows % TILE_ROWS == TILE_ROWS / 2) block->packed_from = rows;
  block->a = real_at(&P->A, block->rows.from, steps.from), block->packed_a = packed->A;
  if (block->packed_from == rows) return;
  Matrix rest = part_of(P->A, block->rows.from + block->packed_from, steps.from,
                        rows - block->packed_from, steps.to - steps.from);
  pack_a(packed->A, &rest, P->B.conjugate);
}

static void place_b(Block *block, Span steps, bool in_place, Packed *packed) {
  Matrix B = part_of(block->product->B, steps.from, block->cols.from, steps.to - steps.from,
                     block->cols.to - block->cols.from);
  Tile *tile = &block->tile;
  if (!in_place) pack_b(packed->B, &B);
  block->b = in_place ? (const real *)B.at : packed->B;
  tile->b_down = in_place ? in_reals(B.imaginary ? B.imaginary : B.down) : TILE_COLS;
  tile->b_across = in_place ? in_reals(B.across) : 1;
  block->b_panel = TILE_COLS * (in_place ? tile->b_across : (ptrdiff_t)tile->depth);
}

static void multiply_blocks(const Product *P, Span rows, Span cols, Packed *packed) {
  size_t parts = parts_of(&P->C), depth = P->A.cols;
  bool contiguous_a = parts == 1 && P->A.down == sizeof(real);
  bool small_a = (uint64_t)P->A.rows * depth <= CACHED_REALS;
  bool small_b = (uint64_t)P->B.cols * depth * parts <= CACHED_REALS;
  bool streams = contiguous_a && !small_a && P->C.cols <= TILE_COLS;
  bool a_in_place = streams || (contiguous_a && small_a && P->C.cols <= 16 * TILE_COLS);
  bool b_in_place = (parts == 1 || P->B.down == 2 * P->B.imaginary) &&
                    (small_b || P->B.down == (ptrdiff_t)(parts * sizeof(real)));

  // The depth is cut by the whole product's shape, because its cuts decide the bits.
  size_t deepest = streams ? STREAMED_DEPTH : BLOCK_DEPTH / parts, step = depth;
  if (depth > deepest) step = least(round_up(depth / ((depth - 1) / deepest + 1) + 1, 8), deepest);
  size_t tallest = streams ? 32 * BLOCK_ROWS : BLOCK_ROWS / parts;
  size_t widest = b_in_place ? P->C.cols : BLOCK_COLS;

  Block block = {.product = P, .tile = {.c_across = in_reals(P->C.across), .factor = (real)P->factor}};
  for (size_t j = cols.from; j < cols.to; j += widest) {
    block.cols = (Span){j, least(j + widest, cols.to)};
    Span live = rows_with(P->entries, rows, block.cols);
    for (size_t p = 0; p == 0 || p < depth; p += most(step, 1)) {
      Span steps = {p, least(p + step, depth)};
      block.tile.depth = (steps.to - p) * parts, block.tile.adds = P->adds || p > 0;
      place_b(&block, steps, b_in_place, packed);
      for (size_t i = live.from; i < live.to; i += tallest) {
        block.rows = (Span){i, least(i + tallest, live.to)};
        place_a(&block, steps, a_in_place, packed);
        multiply_block(&block, !small_b);
        beat();
      }
    }
  }
}

// C is real, or interleaved with contiguous columns.
static void multiply_by_shape(const Product *P, Span rows, Span cols, Packed *packed) {
  if (suits_inner_products(P)) multiply_by_inner_products(P, rows, cols);
  else if (suits_combinations(P)) multiply_by_combinations(P, rows, cols);
  else multiply_blocks(P, rows, cols, packed);
}

INLINE Matrix plane_of(Matrix A, bool imaginary) {
  A.at += imaginary ? A.imaginary : 0;
  A.imaginary = 0;
  return A;
}

static void multiply(const Product *P, Span rows, Span cols, void *workspace) {
  if (!P->C.imaginary || is_contiguous(&P->C, P->C.down))
    return multiply_by_shape(P, rows, cols, workspace);
  // In any other layout, each part of A meets each part of B in a real product.
  for (int a = 0; a < 2; a++)
    for (int b = 0; b < 2; b++) {
      bool negated = (a && b) ^ (a && P->A.conjugate) ^ (b && P->B.conjugate);
      Product term = {plane_of(P->C, a != b), plane_of(P->A, a), plane_of(P->B, b),
                      negated ? -P->factor : P->factor, P->adds || a, P->entries};
      multiply_by_shape(&term, rows, cols, workspace);
    }
}
