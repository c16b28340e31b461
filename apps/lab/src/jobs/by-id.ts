// A message holds ids. The packages take the objects.
import { type Arithmetic, lookUp, type Muscle, type Skeleton } from "@orthoblock/core";
import { methods, type Precision, spacesFor } from "orthoblock";

export function skeletonOf(id: string | null): Skeleton | null {
  return id === null ? null : lookUp("skeleton", id, methods.skeletons);
}

export function muscleOf(id: string): Muscle {
  return lookUp("muscle", id, methods.muscles);
}

export function arithmeticOf(precision: Precision): Arithmetic {
  return spacesFor({ precision, backend: "js" }).precision;
}
