import { type DenseMatrix, InputError, isCsr, type Matrix } from "@orthoblock/core";
import { generate, parseDescription } from "@orthoblock/gallery";
import { toDense } from "@orthoblock/sparse";
import { shapeOf } from "../settings/gallery.js";
import { faultOf, type Shape, type Use } from "../settings/limits.js";
import type { Source } from "./api.js";

export function shapeOfMatrix(matrix: Matrix): Shape {
  return { rows: matrix.rows, cols: matrix.cols, sparse: isCsr(matrix) };
}

function checkShape(name: string, shape: Shape, use: Use): void {
  const fault = faultOf(shape, use);
  if (fault) throw new InputError(`${name} is ${shape.rows}×${shape.cols}, but ${fault}`);
}

/** A gallery matrix past a limit is refused before it is generated. */
export function load(source: Source, use: Use): Matrix {
  if ("gallery" in source) {
    const description = parseDescription(source.gallery);
    checkShape(description.family.id, shapeOf(description), use);
    return generate(source.gallery);
  }
  const { name, contents } = source;
  if (!contents) {
    const file = name ? `the file “${name}”` : "a file";
    throw new InputError(`this view was made from ${file}, which a link cannot hold; drop it here`);
  }
  checkShape(name, shapeOfMatrix(contents), use);
  return contents;
}

export function loadTall(source: Source): DenseMatrix {
  const matrix = load(source, "matrix");
  return isCsr(matrix) ? toDense(matrix) : matrix;
}
