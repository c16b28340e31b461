// QR methods as a user would call them, measured for accuracy and for time.
import type { DenseMatrix } from "@orthoblock/core";
import { lossOfOrthogonality, methodName, residual } from "@orthoblock/stability";
import { BreakdownError, InputError, type QrOptions, qr } from "orthoblock";
import { showStep } from "../progress.js";
import { leastSeconds, timed } from "../timed.js";
import type { Selection } from "./selection.js";

interface Demands {
  /** The largest loss of orthogonality and residual that will do. */
  readonly accuracy: number;
  /** Seconds that each reduction adds. */
  readonly latency: number;
}

interface Measured {
  readonly lossOfOrthogonality: number;
  readonly residual: number;
  readonly reductions: number;
  readonly seconds: number;
}

type Attempt = Measured | { readonly status: "breakdown" | "refused"; readonly reason: string };

export interface Candidate extends Partial<Measured> {
  readonly method: string;
  readonly status: "accurate" | "inaccurate" | "breakdown" | "refused";
  readonly secondsWithLatency?: number;
  readonly reason?: string;
  /** The call that was measured. */
  readonly code: string;
}

function codeOf({ threads: _, ...options }: QrOptions): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return `qr(X, { ${given.map(([key, value]) => `${key}: ${JSON.stringify(value)}`).join(", ")} })`;
}

function attempt(X: DenseMatrix, options: QrOptions): Attempt {
  try {
    const [{ Q, R, reductions }, seconds] = timed(() => qr(X, options));
    const loss = lossOfOrthogonality(Q, options);
    return { lossOfOrthogonality: loss, residual: residual(X, Q, R, options), reductions, seconds };
  } catch (error) {
    if (error instanceof BreakdownError)
      return { status: "breakdown", reason: `at column ${error.column + 1}` };
    if (error instanceof InputError) return { status: "refused", reason: error.message };
    throw error;
  }
}

/** Every pair of the selection, from the fastest on; those without a result come last. */
export function measureCandidates(
  X: DenseMatrix,
  { skeletons, muscles }: Selection,
  { blockSize, ...common }: QrOptions,
  { accuracy, latency }: Demands,
): Candidate[] {
  const pairs = skeletons.flatMap((skeleton) => muscles.map((muscle) => ({ skeleton, muscle })));
  // One after the other, because each is timed with all the threads.
  const attempts = pairs.map(({ skeleton, muscle }, k) => {
    const method = methodName({ skeleton, muscle });
    const options = {
      ...(skeleton === null ? { muscle } : { skeleton, muscle, blockSize }),
      ...common,
    };
    showStep(`measuring ${k + 1} of ${pairs.length}: ${method}`);
    return { method, ...attempt(X, options), code: codeOf(options), run: () => qr(X, options) };
  });
  const finished = attempts.filter((each) => "seconds" in each);
  const ranked = leastSeconds(finished).map((seconds, k) => {
    const { method, code, run: _, ...measured } = finished[k];
    const accurate = measured.lossOfOrthogonality <= accuracy && measured.residual <= accuracy;
    const status = accurate ? "accurate" : "inaccurate";
    const secondsWithLatency = seconds + latency * measured.reductions;
    return { method, status, ...measured, seconds, secondsWithLatency, code } as const;
  });
  ranked.sort((a, b) => a.secondsWithLatency - b.secondsWithLatency);
  return [
    ...ranked,
    ...attempts.filter((each) => "status" in each).map(({ run: _, ...each }) => each),
  ];
}
