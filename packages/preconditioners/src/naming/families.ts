// What a description may name: the preconditioners that take options, and the prefixes.
import { lookUp, type Named, type Preconditioner } from "@orthoblock/core";
import { choleskyWith, luWith } from "@orthoblock/direct";
import {
  amgWith,
  classicalCoarsening,
  jacobiSmoother,
  smoothedAggregation,
  vCycle,
  wCycle,
} from "@orthoblock/multigrid";
import { nestedDissection } from "@orthoblock/sparse";
import { preconditioners } from "../catalogue.js";
import { balanced, equilibrated, matched, reordered } from "../combinators.js";
import { blockJacobiWith } from "../domains/block-jacobi.js";
import { restrictedSchwarzWith } from "../domains/schwarz.js";
import { underlapWith } from "../domains/underlap.js";
import { identity } from "../equilibration.js";
import { bandedLuWith } from "../lu/banded.js";
import { iluWith } from "../lu/ilu.js";
import { ilutWith } from "../lu/ilut.js";
import {
  gaussSeidelWith,
  jacobiSweepsWith,
  multicolourGaussSeidelWith,
  sorWith,
  ssorWith,
} from "../relaxation/sweeps.js";

/** Options under their names in camel case. The function that gets them checks their values. */
export type Settings = Record<string, unknown>;

export interface Family extends Named {
  /** Its options, in kebab case. */
  readonly keys: readonly string[];
  make(settings: Settings): Preconditioner;
}

export interface Prefix {
  readonly id: string;
  readonly keys: readonly string[];
  wrap(inner: Preconditioner, settings: Settings): Preconditioner;
}

const OF_DOMAINS: readonly string[] = ["parts", "partitioner", "local"];

const COARSENINGS = [
  { id: "aggregation", make: smoothedAggregation },
  { id: "classical", make: classicalCoarsening },
] as const;
const CYCLES = [
  { id: "v", cycle: vCycle },
  { id: "w", cycle: wCycle },
] as const;

function namedAmg({ coarsening, cycle, sweeps, blockSize }: Settings): Preconditioner {
  return amgWith({
    blockSize: blockSize as number | undefined,
    ...(coarsening !== undefined && {
      coarsening: lookUp("coarsening", String(coarsening), COARSENINGS).make(),
    }),
    ...(cycle !== undefined && { cycle: lookUp("cycle", String(cycle), CYCLES).cycle }),
    ...(sweeps !== undefined && { smoother: jacobiSmoother(sweeps as number) }),
  });
}

const ADJUSTABLE: readonly Family[] = [
  { id: "amg", keys: ["coarsening", "cycle", "sweeps", "block-size"], make: namedAmg },
  { id: "jacobi-sweeps", keys: ["sweeps", "omega"], make: jacobiSweepsWith },
  { id: "gauss-seidel", keys: ["sweeps"], make: gaussSeidelWith },
  { id: "multicolour-gauss-seidel", keys: ["sweeps"], make: multicolourGaussSeidelWith },
  { id: "sor", keys: ["sweeps", "omega"], make: sorWith },
  { id: "ssor", keys: ["sweeps", "omega"], make: ssorWith },
  { id: "ilu", keys: ["level", "jacobi-sweeps"], make: iluWith },
  {
    id: "ilut",
    keys: ["drop-tolerance", "fill", "pivot-threshold", "least-pivot"],
    make: ilutWith,
  },
  { id: "banded-lu", keys: ["bandwidth"], make: bandedLuWith },
  { id: "lu", keys: ["order"], make: luWith },
  { id: "cholesky", keys: ["order"], make: choleskyWith },
  { id: "block-jacobi", keys: OF_DOMAINS, make: blockJacobiWith },
  { id: "ras", keys: [...OF_DOMAINS, "overlap"], make: restrictedSchwarzWith },
  { id: "underlap", keys: [...OF_DOMAINS, "depth"], make: underlapWith },
];

export const families: readonly Family[] = [
  ...[...preconditioners, identity].map(
    (fixed): Family => ({
      id: fixed.id,
      aliases: fixed.aliases,
      keys: [],
      make: () => fixed,
      ...ADJUSTABLE.find(({ id }) => id === fixed.id),
    }),
  ),
  ...ADJUSTABLE,
  { id: "none", keys: [], make: () => identity },
];

export const prefixes: readonly Prefix[] = [
  { id: "matched", keys: ["scale"], wrap: matched },
  { id: "equilibrated", keys: ["sides", "norm"], wrap: equilibrated },
  { id: "balanced", keys: [], wrap: balanced },
  { id: "rcm", keys: [], wrap: (inner) => reordered(inner) },
  { id: "dissected", keys: [], wrap: (inner) => reordered(inner, nestedDissection) },
];
