import type { Muscle } from "@orthoblock/core";

export const randomizedMuscles: readonly Muscle[] = [];
