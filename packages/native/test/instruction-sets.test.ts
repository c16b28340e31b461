import { describe, expect, it } from "vitest";
import { methodChecks } from "../../../test-support/conformance.js";
import { arithmetics } from "../../kernels/test/support.js";
import { nativeInstructionSets, nativeSpace } from "../src/index.js";
import { runtime } from "../src/runtime.js";
import { kernelSuite } from "./kernel-suite.js";
import { describeNative } from "./support.js";

describeNative("each instruction set of this machine", () => {
  describe.each(nativeInstructionSets())("%s", (instructionSet) => {
    describe("kernels", () => kernelSuite(runtime, instructionSet));

    const open = (rows, options) => nativeSpace(rows, { ...options, instructionSet });
    it.each(methodChecks({ backends: [open], arithmetics }))("%s conforms", (_, failures) =>
      expect(failures()).toEqual([]),
    );
  });
});
