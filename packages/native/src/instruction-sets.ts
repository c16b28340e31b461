import { INSTRUCTION_SETS, PROTOCOL } from "@orthoblock/kernels/internal";
import type { Addon } from "./addon.js";

/** `portable` is NEON on arm64 and SSE2 on x86-64. */
export type InstructionSet = (typeof INSTRUCTION_SETS)[number];

/** Those that the addon has and this processor runs. */
export function instructionSetsOf(addon: Addon): InstructionSet[] {
  const answer = new Float64Array(2);
  addon.describe(answer);
  const [protocol, sets] = answer;
  if (protocol !== PROTOCOL) throw new Error("it was built from another version's sources");
  return INSTRUCTION_SETS.filter((_, k) => (sets >> k) & 1);
}
