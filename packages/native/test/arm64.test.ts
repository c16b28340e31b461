import { spawnSync } from "node:child_process";
import { describeIf } from "test-support";
import { kernelSuite } from "./kernel-suite.js";
import { remoteRuntime } from "./remote.js";

const [compiler, emulator] = ["aarch64-linux-gnu-gcc", "qemu-aarch64"];
const found = [compiler, emulator].every((tool) => spawnSync(tool, ["--version"]).status === 0);

describeIf(found, `${compiler} or ${emulator} is missing`, "NEON under emulation", () => {
  const flags = ["-Wall", "-Wextra", "-Werror"];
  const recipe = { compiler, instructionSets: ["portable"], flags, linkFlags: ["-static"] };
  return kernelSuite(remoteRuntime(recipe, emulator), "portable");
});
