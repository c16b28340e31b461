import type { Block, FloatArray } from "@orthoblock/core";
import { hasKernels } from "./formats.js";
import { type Columns, realColumns } from "./handles.js";
import type { Machine } from "./machine.js";

/** Real columns that start `stride` entries apart. A complex column is two, its real part first. */
export interface Planes {
  readonly data: FloatArray;
  readonly stride: number;
  readonly count: number;
}

/** A view of a block, if it lies in this machine. Flush its space first, and allocate nothing after. */
export function planesIn(machine: Machine, X: Block): Planes | undefined {
  const handle = X.storage.handle as Partial<Columns>;
  if (handle.machine !== machine || !hasKernels(X.arithmetic)) return undefined;
  const { entryBytes } = handle as Columns;
  const { address, stride: bytes, cols: count } = realColumns(X as Block<Columns>);
  const stride = bytes / entryBytes;
  return { data: machine.view(address, entryBytes, (count - 1) * stride + X.rows), stride, count };
}
