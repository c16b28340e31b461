import {
  type Block,
  cutAtRanks,
  type Factorization,
  type LeafBounds,
  leafFactors,
  type Method,
  type Muscle,
  papers,
  Small,
  type Space,
  stackBounds,
} from "@orthoblock/core";
import { compactWyOf } from "./from-explicit-q.js";
import { houseQr } from "./house-qr.js";
import {
  checkTall,
  type ImplicitFactorization,
  type ImplicitMuscle,
  type ImplicitQ,
} from "./implicit-q.js";
import { atRoot, explicitLeaf, type Gathered, gatherLeaves } from "./leaves.js";
import { TreeNodes } from "./tree-nodes.js";
import { TreeQ } from "./tree-q.js";
import { sweepUp } from "./tree-sweeps.js";
import { checkTsqrOptions, evenLeaves, leafBounds, type Tree, type TsqrOptions } from "./trees.js";

function onTree(id: string, aliases: string[], tree: string, paper: string): Method {
  const summary = `Householder QR of ranges of rows, merged ${tree}`;
  const facts = { summary, paper, reductions: "1", lossOfOrthogonality: "u", holdsFor: "any κ" };
  return { id, aliases, facts };
}

function methodOf(tree: Tree): Method {
  switch (tree) {
    case "binary":
      return onTree("tsqr", ["TSQR", "tsqr-binary"], "on a binary tree", papers.reconstruction);
    case "butterfly":
      return onTree("tsqr-butterfly", ["Butterfly-TSQR"], "on a butterfly", papers.reconstruction);
    case "flat":
      return onTree("tsqr-flat", ["Sequential-TSQR"], "one after the other", papers.parallel);
    case "one-level":
      return onTree("tsqr-one-level", ["CAQR"], "all at once", papers.caGmres);
  }
}

/** Without a muscle, all leaves are one call of the back end, which shares them among its threads. */
function factorLeaves(space: Space, X: Block, bounds: LeafBounds, muscle?: Muscle): Gathered {
  if (muscle) return gatherLeaves(space, X, bounds, explicitLeaf(muscle));
  return { stack: space.reduce(leafFactors(X, bounds))[0], accepted: X.cols };
}

/** TSQR on any tree with any number of leaves, which may be shorter than the block is wide. */
export function tsqrWith(options: TsqrOptions): ImplicitMuscle<TreeQ> {
  checkTsqrOptions(options);
  const { leaves, tree = "binary", leafMuscle } = options;
  const method = methodOf(tree);
  // Any space factors one leaf of all rows by itself, on either of these trees if it needs one.
  const isPlain = !leaves && !leafMuscle;
  const treeOfSpace = isPlain && (tree === "binary" || tree === "butterfly") ? tree : undefined;
  return {
    ...method,
    form: "tree",
    factor(space, X): Factorization {
      if (X.cols === 0) return atRoot(new Small(X.arithmetic, 0, 0), 0);
      const even = evenLeaves(space, X.cols, leaves);
      if (even.length === 2 && treeOfSpace) {
        return atRoot(space.reduce(leafFactors(X, even, treeOfSpace))[0], X.cols);
      }
      const bounds = cutAtRanks(space, even);
      const { stack, accepted } = factorLeaves(space, X, bounds, leafMuscle);
      const { R, down } = sweepUp(space, stack, stackBounds(bounds, X.cols), tree);
      if (bounds.length > 2) {
        const I = Small.identity(X.arithmetic, R.rows, X.cols);
        space.multiplyLeaves(X, bounds, down(I));
      }
      return atRoot(R, accepted);
    },
    factorImplicit(space, X): ImplicitFactorization<TreeQ> {
      checkTall(method.id, X);
      const bounds = leafBounds(space, X.cols, leaves);
      const factorLeaf = compactWyOf(leafMuscle ?? houseQr);
      const reflectors: ImplicitQ[] = [];
      const { stack, accepted } = gatherLeaves(space, X, bounds, (leaf, A, k) => {
        const factorization = factorLeaf(leaf, A);
        reflectors[k] = factorization.Q;
        return factorization;
      });
      const nodes = new TreeNodes(stack, stackBounds(bounds, X.cols), tree);
      return { Q: new TreeQ(bounds, reflectors, nodes), ...atRoot(nodes.R, accepted) };
    },
  };
}

/** Tall-skinny QR: as stable as Householder QR, with one reduction and two passes over memory. */
export const tsqr: ImplicitMuscle<TreeQ> = tsqrWith({});

/** Algorithm 7 of Ballard et al.: the most distant leaves are merged first. */
export const tsqrButterfly: ImplicitMuscle<TreeQ> = tsqrWith({ tree: "butterfly" });

/**
 * TSQR on a chain. Schmitt's Algorithm 5 stacks R on the next leaf as it is. Here that leaf is made
 * triangular first, so that the leaves stay independent and cost one reduction together.
 */
export const tsqrFlat: ImplicitMuscle<TreeQ> = tsqrWith({ tree: "flat" });

/** The CAQR of Yamazaki et al.: one QR factorization of all the leaves' R factors. */
export const tsqrOneLevel: ImplicitMuscle<TreeQ> = tsqrWith({ tree: "one-level" });
