import {
  type Arithmetic,
  type Block,
  type CsrLike,
  type CsrMatrix,
  checkPowers,
  finishTerm,
  InputError,
  type Operator,
  oncePerArithmetic,
  type Powers,
  type Recurrence,
  type Scalar,
  type Space,
  scaleBy,
  type Term,
} from "@orthoblock/core";
import { sorted } from "@orthoblock/sparse";
import type { Member } from "../space/answer.js";
import type { Layout } from "../space/layout.js";
import type { Shared } from "../space/shared.js";
import { Coupling } from "./coupling.js";
import { GhostRegion } from "./ghost-region.js";
import { GhostSearch } from "./ghost-rows.js";
import { Halo } from "./halo.js";
import { borderRows, diagonalBlock } from "./submatrices.js";

/** A right preconditioner that a rank can apply to its ghosts too. */
export interface RimInverse {
  /** M⁻¹ on the rank's own rows. */
  readonly own: Operator;
  /** M is diagonal on this many levels of ghosts. */
  readonly depth: number;
  onGhosts(region: GhostRegion): Operator;
}

export interface WithRim extends Operator {
  readonly rim?: RimInverse;
}

/** The vectors of a powers kernel on the rank's own rows, or on its ghosts. */
interface Side {
  readonly space: Space;
  readonly A: Operator;
  readonly V: Block;
  /** M⁻¹, and a column for its result. */
  readonly right?: { readonly M: Operator; readonly z: Block };
}

/** Makes column k from the side's own entries of A. Call `operand` first. */
function advance({ space, A, V, right }: Side, k: number, term: Term, scale: number): void {
  A.apply(right?.z ?? V.column(k - 1), V.column(k));
  scaleBy(space, V.column(k), scale);
  finishTerm(space, V, k, term);
}

/** The vector that A is applied to for column k. */
function operand({ V, right }: Side, k: number): Block {
  right?.M.apply(V.column(k - 1), right.z);
  return right?.z ?? V.column(k - 1);
}

/** The recurrence is linear, so the entries between the sides can be added last, with this weight. */
function weight({ arithmetic }: Block, { gamma }: Term, scale: number): Scalar {
  return arithmetic.divide(arithmetic.from(scale), arithmetic.from(gamma));
}

/** This rank's rows of a square matrix, in typed arrays and sorted. */
export function ownRows(layout: Layout, A: CsrLike): CsrMatrix {
  if (A.rows === layout.rows && A.cols === layout.total) return sorted(A);
  const [wanted, got] = [`${layout.rows}×${layout.total}`, `${A.rows}×${A.cols}`];
  throw new InputError(`this rank's part of the matrix must be ${wanted}, but it is ${got}`);
}

/** A rank may always have this many ghosts, and otherwise as many as it has rows. */
const GHOST_ALLOWANCE: number = 4096;

/** A sparse matrix of which each rank holds some rows. It serves blocks of every arithmetic. */
export class DistributedMatrix implements Operator {
  private readonly rows: CsrMatrix;
  /** The entries in the rank's own columns, and the others. */
  private readonly diagonalIn: (arithmetic: Arithmetic) => Operator;
  private readonly coupling: Coupling;
  private readonly halo: Halo;
  private search?: GhostSearch;
  private region?: GhostRegion;
  private regionAskedFor: number = 1;

  constructor(
    private readonly member: Member,
    private readonly shared: Shared,
    A: CsrLike,
  ) {
    const { layout, local } = member;
    const isGhost = (col: number): boolean => !layout.holds(col);
    this.rows = ownRows(layout, A);
    const border = borderRows(this.rows, layout.first);
    const block = diagonalBlock(this.rows, layout.first, border.rows);
    this.diagonalIn = oncePerArithmetic(local, (view) => view.sparseProduct(block));
    this.coupling = new Coupling(local, border, isGhost);
    this.halo = new Halo(member, this.coupling.sources);
  }

  apply(X: Block, Y: Block): void {
    const { local, own } = this.member;
    const diagonal = this.diagonalIn(X.arithmetic);
    const ghosts = this.halo.exchange(own(X), () => {
      diagonal.apply(own(X), own(Y));
      local.flush();
    });
    this.coupling.add(own(Y), ghosts);
  }

  /**
   * The powers kernel of scale·A·M⁻¹, with one exchange for as many products as the ghosts allow.
   *
   * @see Yamazaki, Anzt, Tomov, Hoemmen and Dongarra, "Improving the performance of CA-GMRES on
   *   multicores with multiple GPUs", 2014, figure 4.
   */
  powers(V: Block, recurrence: Recurrence, scale: number = 1, M?: RimInverse): void {
    checkPowers(V, recurrence);
    const { local, own } = this.member;
    const most = Math.min(recurrence.length, this.shared.ghostDepth, M?.depth ?? Infinity);
    const region = this.regionFor(most);
    const depth = Math.max(1, Math.min(most, region?.depth ?? 1));
    const right = M && { M: M.own, z: local.withArithmetic(V.arithmetic).allocate(1) };
    for (let done = 0; done < recurrence.length; done += depth) {
      const terms = recurrence.slice(done, done + depth);
      const first = V.cols - recurrence.length + done;
      const known = terms[0].delta === 0 ? 1 : 2;
      const side = {
        space: local,
        A: this.diagonalIn(V.arithmetic),
        V: own(V).slice(first - known, first + terms.length),
        right,
      };
      if (region && terms.length > 1) this.withGhosts(side, region, terms, scale, M);
      else this.withExchange(side, terms[0], scale);
    }
    if (right) local.release(right.z);
  }

  preconditionedPowers({ left, right }: { left?: Operator; right?: WithRim }): Powers | undefined {
    const M = left ? undefined : right?.rim;
    return M && ((V, recurrence, scale) => this.powers(V, recurrence, scale, M));
  }

  private regionFor(depth: number): GhostRegion | undefined {
    if (depth > this.regionAskedFor) {
      this.region?.space.close();
      this.search ??= new GhostSearch(
        this.member,
        this.rows,
        Math.max(this.rows.rows, GHOST_ALLOWANCE),
      );
      this.region = new GhostRegion(this.member, this.search.deepen(depth));
      this.shared.keep(this.region.space);
      // Once a region has been cut short, no deeper one is to be had.
      this.regionAskedFor = this.region.depth < depth ? Infinity : depth;
    }
    return this.region;
  }

  private withExchange(side: Side, term: Term, scale: number): void {
    const k = side.V.cols - 1;
    const ghosts = this.halo.exchange(operand(side, k), () => {
      advance(side, k, term, scale);
      side.space.flush();
    });
    this.coupling.add(side.V.column(k), ghosts, weight(side.V, term, scale));
  }

  private withGhosts(
    own: Side,
    region: GhostRegion,
    terms: Recurrence,
    scale: number,
    M?: RimInverse,
  ): void {
    const { space } = region;
    const { cols } = own.V;
    const known = cols - terms.length;
    const onGhosts = M?.onGhosts(region);
    let z = operand(own, known);
    const V = region.fetch(own.V.slice(0, known), cols, () => {
      advance(own, known, terms[0], scale);
      own.space.flush();
    });
    // The last vector is not needed on the ghosts, so its column is spare.
    const right = onGhosts && { M: onGhosts, z: V.column(cols - 1) };
    const ghosts = { space, A: region.productIn(V.arithmetic), V, right };
    for (const [i, term] of terms.entries()) {
      const [k, factor] = [known + i, weight(V, term, scale)];
      if (i > 0) {
        z = operand(own, k);
        advance(own, k, term, scale);
      }
      this.coupling.add(own.V.column(k), region.nearest.read(operand(ghosts, k)), factor);
      if (k === cols - 1) break;
      advance(ghosts, k, term, scale);
      region.coupling.add(V.column(k), region.inner.read(z), factor);
    }
    space.release(V);
  }
}
