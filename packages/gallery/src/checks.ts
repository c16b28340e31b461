import { InputError } from "@orthoblock/core";

type NamedValues = Readonly<Record<string, number>>;

function refuse(name: string, wanted: string, value: number): never {
  throw new InputError(`${name} must be ${wanted}, got ${value}`);
}

export function checkCounts(values: NamedValues, least: number = 1, most: number = Infinity): void {
  const range = most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`;
  for (const [name, value] of Object.entries(values)) {
    if (Number.isInteger(value) && value >= least && value <= most) continue;
    refuse(name, `a whole number ${range}`, value);
  }
}

export function checkNumbers(values: NamedValues, least: number = -Infinity): void {
  for (const [name, value] of Object.entries(values)) {
    if (Number.isFinite(value) && value >= least) continue;
    refuse(name, `a finite number${least > -Infinity ? ` of at least ${least}` : ""}`, value);
  }
}

/** @param spare - How many more rows than columns there must be. */
export function checkTall(rows: number, cols: number, spare: number = 0): void {
  checkCounts({ rows, cols });
  if (rows >= cols + spare) return;
  refuse("rows", `at least ${cols + spare} for ${cols} columns`, rows);
}

export function checkBlocks(cols: number, blockSize: number): void {
  checkCounts({ cols, "block-size": blockSize });
  if (cols % blockSize !== 0) refuse("cols", `a multiple of block-size, ${blockSize}`, cols);
}
