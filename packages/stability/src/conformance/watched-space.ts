import { type Block, Small, type Space } from "@orthoblock/core";

/**
 * A stand-in for `space` that lists what is allocated through it or its views in `allocated`. New
 * blocks are full of NaN, so that a method that relies on their contents fails on every back end.
 */
export function watchedSpace(space: Space, allocated: Block[]): Space {
  const overrides: Partial<Space> = {
    allocate(cols): Block {
      const X = space.allocate(cols);
      const junk = new Small(X.arithmetic, X.rows, cols);
      junk.data.fill(Number.NaN);
      space.setRows(X, 0, junk);
      allocated.push(X);
      return X;
    },
    withArithmetic: (arithmetic) => watchedSpace(space.withArithmetic(arithmetic), allocated),
    withSketch: (sketch) => watchedSpace(space.withSketch(sketch), allocated),
  };
  return new Proxy(space, {
    get: (target, key, receiver) =>
      overrides[key as keyof Space] ?? Reflect.get(target, key, receiver),
  });
}
