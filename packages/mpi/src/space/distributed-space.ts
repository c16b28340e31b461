import {
  type Answers,
  type ApproximateInverse,
  type Arithmetic,
  type Ask,
  Block,
  type CompoundAsk,
  type CsrLike,
  checkLeaves,
  checkRowRange,
  checkShape,
  type DenseMatrix,
  type FloatArray,
  InputError,
  type LeafBounds,
  type LeafRoom,
  type LeafWork,
  type Operator,
  type Posted,
  type Preconditioner,
  type Ranks,
  reduceBy,
  rowsOf,
  type Sketch,
  Small,
  type Space,
  type SparseTriangle,
  type SpreadSpace,
  sibling,
  stackBounds,
  withinRoom,
} from "@orthoblock/core";
import { postBy, type Scope, scopeIn } from "@orthoblock/core/internal";
import { DistributedMatrix } from "../sparse/distributed-matrix.js";
import { distributedTriangle } from "../sparse/distributed-triangle.js";
import { preconditionPerRank } from "../sparse/per-rank.js";
import { answerOverRanks, type Member, startAnswers } from "./answer.js";
import { startCombining } from "./combine.js";
import { gatherLeaves } from "./gather-leaves.js";
import { Layout } from "./layout.js";
import type { Shared } from "./shared.js";

/** A block of the ranks' rows keeps this rank's as its handle. */
function own(X: Block): Block {
  const { handle, owner } = X.storage;
  if (handle instanceof Block && owner) return handle.slice(X.first, X.first + X.cols);
  throw new InputError("the block was released, or belongs to another space");
}

/**
 * A space of which each rank holds a range of rows in a local space. Row-local operations go straight
 * there, where they are checked, queued and fused as ever.
 */
export class DistributedSpace implements SpreadSpace {
  readonly rows: number;
  readonly cuts: readonly number[];
  readonly mostLeaves?: number;
  readonly share: Space["share"];
  readonly arithmetic: Arithmetic;
  readonly backend: string;
  readonly sketch?: Sketch;
  private readonly member: Member;

  constructor(
    private readonly shared: Shared,
    private readonly layout: Layout,
    private readonly local: Space,
  ) {
    this.rows = layout.total;
    this.cuts = layout.cuts;
    this.mostLeaves = shared.communicator.size > 1 ? 1 : local.mostLeaves;
    this.share = { first: layout.first, rows: layout.rows };
    this.arithmetic = local.arithmetic;
    this.backend = local.backend;
    this.sketch = local.sketch;
    this.member = { communicator: shared.communicator, ballot: shared.ballot, layout, local, own };
  }

  get reductions(): number {
    return this.shared.reductions;
  }

  get ranks(): Ranks {
    return this.shared.communicator;
  }

  vote(yes: boolean): boolean {
    return this.shared.ballot.vote(yes);
  }

  lift(handle: Block): Block {
    const storage = { owner: this.shared, handle, arithmetic: handle.arithmetic };
    return new Block(storage, this.rows, 0, handle.cols);
  }

  allocate(cols: number): Block {
    return this.lift(this.local.allocate(cols));
  }

  release(X: Block): void {
    this.local.release(own(X));
    X.storage.owner = undefined;
  }

  close(): void {
    try {
      this.shared.close();
    } finally {
      this.local.close();
    }
  }

  withArithmetic(arithmetic: Arithmetic): SpreadSpace {
    return new DistributedSpace(this.shared, this.layout, this.local.withArithmetic(arithmetic));
  }

  withSketch(sketch: Sketch): SpreadSpace {
    return new DistributedSpace(this.shared, this.layout, this.local.withSketch(sketch));
  }

  /** All ranks must call it, each with its own share of the rows. */
  withRows(rows: number): SpreadSpace {
    const { shared, layout } = this;
    const local = sibling(this.local, rows);
    const heights = shared.communicator.gather(Float64Array.of(rows));
    return new DistributedSpace(shared, Layout.of(heights, layout.rank), local);
  }

  openScope(): Scope {
    const { space, release } = scopeIn(this.local);
    return { space: new DistributedSpace(this.shared, this.layout, space), release };
  }

  openLocal(rows: number): Space {
    return this.local.openLocal(rows);
  }

  withLocal<T>(rows: number, work: (local: Space) => T): T {
    return this.local.withLocal(rows, work);
  }

  withTail<T>(
    from: number,
    blocks: readonly Block[],
    work: (tail: Space, blocks: Block[]) => T,
  ): T {
    checkRowRange("withTail", from, this.rows, this.rows);
    return this.local.withTail(this.layout.before(from), blocks.map(own), (local, views) => {
      const tail = new DistributedSpace(this.shared, this.layout.tail(from), local);
      return work(
        tail,
        views.map((view) => tail.lift(view)),
      );
    });
  }

  forEachLeaf(bounds: LeafBounds, blocks: readonly Block[], work: LeafWork<void>): void {
    checkLeaves("leaves", bounds, this.rows);
    const leaves = this.layout.leaves(bounds);
    this.local.forEachLeaf(leaves.own, blocks.map(own), (leaf, views, k) =>
      work(leaf, views, leaves.start + k),
    );
  }

  reduceLeaves(
    bounds: LeafBounds,
    blocks: readonly Block[],
    given: LeafWork<Small>,
    most?: LeafRoom,
  ): Small[] {
    const { room, work } = withinRoom(blocks, given, most);
    const results: Small[] = [];
    this.forEachLeaf(bounds, blocks, (...leaf) => void results.push(work(...leaf)));
    const { start } = this.layout.leaves(bounds);
    return this.shared.counted(
      gatherLeaves(this.shared.communicator, room, results, start, bounds.length - 1),
    );
  }

  reduce<const Asks extends readonly (Ask | CompoundAsk)[]>(...given: Asks): Answers<Asks> {
    return reduceBy(this, given, (asks) => this.shared.counted(answerOverRanks(this.member, asks)));
  }

  startReduction<const Asks extends readonly (Ask | CompoundAsk)[]>(...given: Asks): Posted<Asks> {
    const { member, shared } = this;
    return postBy(this, given, (asks) =>
      shared.counted(shared.awaited(startAnswers(member, asks, startCombining))),
    );
  }

  clear(Y: Block): void {
    this.local.clear(own(Y));
  }

  copy(Y: Block, X: Block): void {
    this.local.copy(own(Y), own(X));
  }

  scale(Y: Block, factors: Small): void {
    this.local.scale(own(Y), factors);
  }

  subtractProduct(Y: Block, Q: Block, C: Small): void {
    this.local.subtractProduct(own(Y), own(Q), C);
  }

  solveRight(Y: Block, R: Small): void {
    this.local.solveRight(own(Y), R);
  }

  multiplyRight(Y: Block, C: Small): void {
    this.local.multiplyRight(own(Y), C);
  }

  multiplyLeaves(Y: Block, bounds: LeafBounds, C: Small): void {
    checkLeaves("multiplyLeaves", bounds, this.rows);
    const starts = stackBounds(bounds, Y.cols);
    checkShape("multiplyLeaves", C, starts[bounds.length - 1], Y.cols);
    const leaves = this.layout.leaves(bounds);
    const [from, to] = [starts[leaves.start], starts[leaves.start + leaves.own.length - 1]];
    if (to > from)
      this.local.multiplyLeaves(own(Y), leaves.own, C.part(from, 0, to - from, C.cols));
  }

  setRows(Y: Block, from: number, M: Small): void {
    checkRowRange("setRows", from, from + M.rows, this.rows);
    const { layout } = this;
    const [start, end] = [layout.before(from), layout.before(from + M.rows)];
    const skipped = end > start ? layout.first + start - from : 0;
    this.local.setRows(own(Y), start, M.part(skipped, 0, end - start, M.cols));
  }

  sparseProduct(A: CsrLike, domain: Space = this): Operator {
    const { member, shared, layout, arithmetic } = this;
    if (!(domain instanceof DistributedSpace && domain.shared === shared)) {
      throw new InputError("the domain of a sparse matrix must be a sibling of its range");
    }
    // Mixed precision loads a matrix once for each arithmetic, and should find its ghosts only once.
    const earlier = shared.loaded.get(A);
    const isSame = earlier?.range === layout && earlier.domain === domain.layout;
    if (isSame && earlier.arithmetic !== arithmetic) return earlier.product;
    const product = new DistributedMatrix(member, domain.member, A, shared.ghostDepth);
    shared.loaded.set(A, { range: layout, domain: domain.layout, arithmetic, product });
    return product;
  }

  sparseSolve(triangle: SparseTriangle): Operator {
    return distributedTriangle(this.member, triangle);
  }

  precondition(recipe: Preconditioner, A: CsrLike): ApproximateInverse {
    return preconditionPerRank(this.member, recipe, A);
  }

  write(Y: Block, source: DenseMatrix<ArrayLike<number>>): void {
    this.local.write(own(Y), source);
  }

  read(X: Block, into: FloatArray | Small): void {
    if (into instanceof Small) {
      checkShape("read", into, this.rows, X.cols);
      const [whole] = answerOverRanks(this.member, [rowsOf(X, 0, this.rows)]);
      into.place(0, 0, whole.in(into.arithmetic));
    } else this.local.read(own(X), into);
  }

  flush(): void {
    this.local.flush();
  }
}
