import { type Block, type Facts, papers, Small, type Space } from "@orthoblock/core";
import { BasisKernel } from "./basis-kernel.js";
import { checkKernelOptions, type KernelOptions } from "./hints.js";
import { type ImplicitFactorization, type ImplicitMuscle, implicitMuscle } from "./implicit-q.js";
import { checkTsqrOptions, type TsqrOptions } from "./trees.js";

export type ReconstructionOptions = KernelOptions & TsqrOptions;

/** A muscle that finds a basis and a kernel without Householder QR's reduction for each column. */
export interface Reconstruction<Options> extends ImplicitMuscle<BasisKernel> {
  /** The same method with these options changed. */
  with(options: Options): Reconstruction<Options>;
}

interface Description extends Omit<Facts, "paper" | "reductions"> {
  readonly id: string;
  readonly aliases: readonly string[];
  readonly form?: "yamamoto";
  /** With T from U. Absent if they depend on the matrix. */
  readonly reductions?: number;
}

/** Makes a muscle of one of the algorithms of Ballard et al. */
export function reconstruction<Options extends ReconstructionOptions>(
  description: Description,
  factor: (
    space: Space,
    X: Block,
    options: ReconstructionOptions,
  ) => ImplicitFactorization<BasisKernel>,
  options: ReconstructionOptions = {},
): Reconstruction<Options> {
  checkKernelOptions(options);
  checkTsqrOptions(options);
  const { id, aliases, form = "compact-wy", reductions: fromU, ...claims } = description;
  const reductions = fromU ? String(options.kernelFrom === "Y" ? fromU + 1 : fromU) : "varies";
  const facts = { ...claims, paper: papers.reconstruction, reductions };
  return {
    ...implicitMuscle({ id, aliases, form, facts }, (space, X) => {
      if (X.cols > 0) return factor(space, X, options);
      return { Q: BasisKernel.empty(X.arithmetic), R: new Small(X.arithmetic, 0, 0), accepted: 0 };
    }),
    with: (changes) => reconstruction(description, factor, { ...options, ...changes }),
  };
}
