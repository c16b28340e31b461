import { describe, expect, it } from "vitest";
import { methodChecks } from "../../../test-support/conformance.js";
import { arithmetics } from "../../kernels/test/support.js";
import { nativeInstructionSets, nativeSpace } from "../src/index.js";
import { runtime } from "../src/runtime.js";
import { kernelSuite } from "./kernel-suite.js";
import { describeNative } from "./support.js";

describeNative("each instruction set of this machine", () => {
  describe.each(nativeInstructionSets())("%s", (instructionSet) => {
    const turn = nativeInstructionSets().indexOf(instructionSet);
    describe("kernels", () => kernelSuite(runtime, instructionSet, turn === 0 ? 1 : undefined));

    const open = (rows, options) => nativeSpace(rows, { ...options, instructionSet });
    // Each set has two of the four arithmetics, one in each precision.
    const own = (turn % 2 === 0 ? [0, 3] : [1, 2]).map((k) => arithmetics[k]);
    it.each(methodChecks({ backends: [open], arithmetics: own }))("%s conforms", (_, failures) =>
      expect(failures()).toEqual([]),
    );
  });
});
