// The register block of the matrix product. It is real: pack.h makes a complex product one of these.
#pragma once
#include "entries.h"

// The sums take three quarters of the registers. Where a product needs a register of its own, or
// the WebAssembly engine keeps some, they take half.
enum {
  TILE_VECTORS = REGISTERS >= 32 ? 4 : 2,
  TILE_ROWS = TILE_VECTORS * LANES,
  TILE_COLS = REGISTERS <= 16 && VECTOR_BYTES == 16 ? 4 : 6,
};

// C ← factor·A·B, plus C if it `adds`. A and C have contiguous columns. Steps are in real numbers.
typedef struct {
  const real *a, *b;
  real *c;
  ptrdiff_t a_across, b_down, b_across, c_across;
  size_t depth;
  real factor;
  bool adds;
} Tile;

INLINE void multiply_tile_of(const int vectors, const int cols, const Tile *tile) {
  vector sums[TILE_COLS][TILE_VECTORS];
  const real *a = tile->a, *b = tile->b;
  ptrdiff_t a_across = tile->a_across, b_down = tile->b_down, b_across = tile->b_across;
  UNROLLED for (int j = 0; j < cols; j++) {
    __builtin_prefetch(tile->c + j * tile->c_across);
    __builtin_prefetch(tile->c + j * tile->c_across + vectors * LANES - 1);
    UNROLLED for (int v = 0; v < vectors; v++) sums[j][v] = splat(0);
  }
  for (size_t p = tile->depth; p > 0; p--, a += a_across, b += b_down) {
    vector column[TILE_VECTORS];
    UNROLLED for (int v = 0; v < vectors; v++) column[v] = load(a + v * LANES);
    UNROLLED for (int j = 0; j < cols; j++) {
      vector weight = splat(b[j * b_across]);
      UNROLLED for (int v = 0; v < vectors; v++)
        sums[j][v] = add_product(sums[j][v], column[v], weight);
    }
  }
  vector factor = splat(tile->factor);
  real *c = tile->c;
  ptrdiff_t c_across = tile->c_across;
  bool adds = tile->adds;
  UNROLLED for (int j = 0; j < cols; j++, c += c_across)
    UNROLLED for (int v = 0; v < vectors; v++)
      store(c + v * LANES, add_product(adds ? load(c + v * LANES) : splat(0), factor, sums[j][v]));
}

typedef void MultiplyTile(const Tile *);

#define TILES_OF_WIDTH(cols)                                                                     \
  KERNEL void half_tile_##cols(const Tile *tile) { multiply_tile_of(TILE_VECTORS / 2, cols, tile); } \
  KERNEL void tall_tile_##cols(const Tile *tile) { multiply_tile_of(TILE_VECTORS, cols, tile); }
TILES_OF_WIDTH(1)
TILES_OF_WIDTH(2)
TILES_OF_WIDTH(4)
TILES_OF_WIDTH(TILE_COLS)

// The widest kernel for at most `cols` columns.
INLINE size_t tile_width(size_t cols) {
  return cols >= TILE_COLS ? TILE_COLS : cols >= 4 ? 4 : cols >= 2 ? 2 : 1;
}

INLINE MultiplyTile *tile_kernel(size_t height, size_t width) {
  bool tall = height == TILE_ROWS;
  if (width == TILE_COLS) return tall ? tall_tile_TILE_COLS : half_tile_TILE_COLS;
  if (width == 4) return tall ? tall_tile_4 : half_tile_4;
  if (width == 2) return tall ? tall_tile_2 : half_tile_2;
  return tall ? tall_tile_1 : half_tile_1;
}
