import { type Method, papers } from "@orthoblock/core";

/** Says when an iterate is good enough. */
export interface StoppingRule extends Method {
  /** Whether the rule depends on ‖x‖, for which each iteration must form x. */
  readonly usesNormOfX: boolean;
  /**
   * The largest ‖b − Ax‖/‖b‖ that is good enough.
   *
   * @param perturbable - (α‖x‖ + β)/‖b‖, the denominator of the backward error.
   */
  tolerance(rtol: number, perturbable: number): number;
}

export const byResidual: StoppingRule = {
  id: "residual",
  facts: { summary: "‖b − Ax‖ ≤ rtol·‖b‖" },
  usesNormOfX: false,
  tolerance: (rtol) => rtol,
};

const byBackwardError: StoppingRule = {
  id: "backward-error",
  facts: { summary: "‖b − Ax‖ ≤ rtol·(α‖x‖ + β)", paper: papers.gmresRoutines },
  usesNormOfX: true,
  tolerance: (rtol, perturbable) => rtol * perturbable,
};

export const stoppingRules: readonly StoppingRule[] = [byResidual, byBackwardError];
