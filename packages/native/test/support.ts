import { describeIf } from "test-support";
import { nativeAvailable } from "../src/index.js";

export const describeNative = (name: string, suite: () => void) =>
  describeIf(nativeAvailable(), "the native addon is not built", name, suite);
