import {
  type Arithmetic,
  type Block,
  type CsrLike,
  type CsrMatrix,
  InputError,
  type Operator,
  oncePerArithmetic,
  type Powers,
  powersByProducts,
  type Recurrence,
  scaleBy,
  subtractApplied,
} from "@orthoblock/core";
import { ghostPowers } from "@orthoblock/core/internal";
import type { Member } from "../space/answer.js";
import { type GhostRegion, ghostRegion } from "./ghost-region.js";
import { GhostSearch } from "./ghost-rows.js";
import { Halo } from "./halo.js";
import { ownRows, split } from "./submatrices.js";

/** A right preconditioner that a rank can apply to its ghosts too. */
export interface RimInverse {
  /** M⁻¹ on the rank's own rows. */
  readonly own: Operator;
  /** M is diagonal on this many levels of ghosts. */
  readonly depth: number;
}

export interface WithRim extends Operator {
  readonly rim?: RimInverse;
}

/** A rank may always have this many ghosts, and otherwise as many as it has rows. */
const GHOST_ALLOWANCE: number = 4096;

/**
 * A sparse matrix of which each rank holds some rows. It serves blocks of every arithmetic. The product
 * with the entries in the rank's own columns runs while the other columns' rows travel.
 */
export class DistributedMatrix implements Operator {
  private readonly rows: CsrMatrix;
  private readonly coupling: CsrMatrix;
  private readonly diagonalIn: (arithmetic: Arithmetic) => Operator;
  private readonly couplingIn: (arithmetic: Arithmetic) => Operator;
  private readonly halo: Halo;
  private search?: GhostSearch;
  private region?: GhostRegion;
  private regionAskedFor: number = 1;

  /** @param ghostDepth - The most products that may follow one exchange. */
  constructor(
    private readonly range: Member,
    private readonly domain: Member,
    A: CsrLike,
    private readonly ghostDepth: number,
  ) {
    this.rows = ownRows(range.layout, A, domain.layout);
    const { diagonal, ghosts, coupling } = split(this.rows, domain.layout);
    const halo = new Halo(domain, ghosts);
    const { local } = range;
    this.diagonalIn = oncePerArithmetic(local, (view) =>
      view.sparseProduct(diagonal, domain.local),
    );
    this.couplingIn = oncePerArithmetic(local, (view) => view.sparseProduct(coupling, halo.space));
    [this.halo, this.coupling] = [halo, coupling];
  }

  apply(X: Block, Y: Block): void {
    this.multiply(this.domain.own(X), this.range.own(Y));
  }

  subtractFrom(source: Block, target: Block): void {
    const { range, halo } = this;
    const [X, Y] = [this.domain.own(source), range.own(target)];
    const G = halo.ghostsOf(X);
    halo.fetch(X, G, () => subtractApplied(range.local, this.diagonalIn(X.arithmetic), X, Y));
    this.subtractCoupling(G, Y);
  }

  applyAdjoint(source: Block, target: Block): void {
    const { halo } = this;
    const [X, Y] = [this.range.own(source), this.domain.own(target)];
    const G = halo.ghostsOf(X);
    if (G.rows > 0) this.couplingIn(X.arithmetic).applyAdjoint?.(X, G);
    scaleBy(halo.space, G, -1);
    halo.subtractAtOwners(G, Y, () => this.diagonalIn(X.arithmetic).applyAdjoint?.(X, Y));
  }

  /** The powers kernel of scale·A·M⁻¹, with one exchange for as many products as the ghosts allow. */
  powers(V: Block, recurrence: Recurrence, scale: number = 1, M?: RimInverse): void {
    const { local, own, layout } = this.range;
    if (this.domain.layout.cuts.some((cut, rank) => cut !== layout.cuts[rank])) {
      throw new InputError("powers needs a matrix whose rows and columns are spread alike");
    }
    const most = Math.min(recurrence.length, this.ghostDepth, M?.depth ?? Infinity);
    const region = this.regionFor(most);
    const depth = Math.min(most, region?.depth ?? 1);
    if (region && depth > 1) {
      ghostPowers(region.zoneIn(V.arithmetic), depth, M?.own)(own(V), recurrence, scale);
      return;
    }
    const z = M && local.withArithmetic(V.arithmetic).allocate(1);
    const apply = (X: Block, Y: Block): void => {
      if (z) M.own.apply(X, z);
      this.multiply(z ?? X, Y);
    };
    powersByProducts(local, { apply }, own(V), recurrence, scale);
    if (z) local.release(z);
  }

  preconditionedPowers({ left, right }: { left?: Operator; right?: WithRim }): Powers | undefined {
    const M = left ? undefined : right?.rim;
    return M && ((V, recurrence, scale) => this.powers(V, recurrence, scale, M));
  }

  /** `apply`, on this rank's shares. */
  private multiply(X: Block, Y: Block): void {
    const { halo } = this;
    const G = halo.ghostsOf(X);
    halo.fetch(X, G, () => this.diagonalIn(X.arithmetic).apply(X, Y));
    scaleBy(halo.space, G, -1);
    this.subtractCoupling(G, Y);
  }

  private subtractCoupling(G: Block, Y: Block): void {
    if (G.rows > 0) subtractApplied(this.range.local, this.couplingIn(G.arithmetic), G, Y);
  }

  private regionFor(depth: number): GhostRegion | undefined {
    if (depth > this.regionAskedFor) {
      const { range, rows } = this;
      this.search ??= new GhostSearch(range, rows, Math.max(rows.rows, GHOST_ALLOWANCE));
      this.region = ghostRegion(range, this.search.deepen(depth), this.coupling, this.diagonalIn);
      // Once a region has been cut short, no deeper one is to be had.
      this.regionAskedFor = this.region.depth < depth ? Infinity : depth;
    }
    return this.region;
  }
}
