import { type Addon, PROTOCOL } from "./addon.js";

export type InstructionSet = "avx512" | "avx2" | "portable";

/** Fastest first, as in c/instruction-sets.h. `portable` is NEON on arm64 and SSE2 on x86-64. */
export const INSTRUCTION_SETS: readonly InstructionSet[] = ["avx512", "avx2", "portable"];

/** Those that the addon has and this processor runs. */
export function instructionSetsOf(addon: Addon): InstructionSet[] {
  const answer = new Float64Array(2);
  addon.describe(answer);
  const [protocol, sets] = answer;
  if (protocol !== PROTOCOL) throw new Error("it was built from another version's sources");
  return INSTRUCTION_SETS.filter((_, k) => (sets >> k) & 1);
}
