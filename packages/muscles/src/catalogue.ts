import type { Muscle } from "@orthoblock/core";
import { choleskyMuscles } from "./cholesky/catalogue.js";
import { gramSchmidtMuscles } from "./gram-schmidt/catalogue.js";
import { householderMuscles } from "./householder/catalogue.js";
import { randomizedMuscles } from "./randomized/catalogue.js";

/** Every muscle of this package. */
export const muscles: readonly Muscle[] = [
  ...gramSchmidtMuscles,
  ...choleskyMuscles,
  ...householderMuscles,
  ...randomizedMuscles,
];
