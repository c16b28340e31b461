export { lossOfOrthogonality, type MeasureOptions, residual } from "./accuracy.js";
