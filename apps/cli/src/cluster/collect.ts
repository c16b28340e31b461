// The first rank writes. It asks the others for one column at a time, so it never holds a whole matrix.
import { type DenseMatrix, partsOf } from "@orthoblock/core";
import type { MatrixByColumns } from "@orthoblock/io";
import type { MpiRanks } from "@orthoblock/mpi";

const NO_MORE: number = -1;

function columnOf({ rows, data, field }: DenseMatrix, j: number): Float64Array {
  const length = rows * partsOf(field);
  return new Float64Array(data.subarray(j * length, (j + 1) * length));
}

/** The matrices of one `save` of which each rank has its own rows. All ranks add the same ones. */
export class Collector {
  private readonly shares: DenseMatrix[] = [];

  constructor(private readonly ranks: MpiRanks) {}

  /** The whole matrix, whose columns the first rank may ask for. */
  add(own: DenseMatrix): MatrixByColumns {
    const { ranks } = this;
    const index = this.shares.push(own) - 1;
    const heights = [...ranks.gather(Float64Array.of(own.rows))];
    const rows = heights.reduce((sum, height) => sum + height);
    const parts = partsOf(own.field);
    const others = heights.map((height, rank) => ({ rank, length: height * parts })).slice(1);
    const Numbers = own.data instanceof Float32Array ? Float32Array : Float64Array;
    return {
      rows,
      cols: own.cols,
      field: own.field,
      column(j) {
        ranks.broadcast(Float64Array.of(index, j), 0);
        const column = new Numbers(rows * parts);
        column.set(columnOf(own, j));
        column.set(ranks.exchange([], others), own.rows * parts);
        return column;
      },
    };
  }

  /** The other ranks answer here. The first one calls it when it has finished, which lets them go. */
  serve(): void {
    for (;;) {
      const [index, j] = this.ranks.broadcast(Float64Array.of(NO_MORE, 0), 0);
      if (index === NO_MORE) return;
      this.ranks.exchange([{ rank: 0, values: columnOf(this.shares[index], j) }], []);
    }
  }
}
