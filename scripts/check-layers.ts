import { layerFaults } from "./layers.js";

for (const fault of layerFaults(".")) {
  console.error(fault);
  process.exitCode = 1;
}
