import { answers } from "./answers.js";
import { composition } from "./composition.js";
import { dense } from "./dense.js";
import { cold, crowded } from "./first-use.js";
import { gmres, ilu, mixed } from "./gmres.js";
import { growth } from "./growth.js";
import { heatmap } from "./heatmap.js";
import { latency } from "./latency.js";
import { leastSquares } from "./least-squares.js";
import { memory } from "./memory.js";
import { randomized } from "./randomized.js";
import { ranks } from "./ranks.js";
import { read } from "./read.js";
import { auto, papers } from "./s-step.js";
import { smallQr } from "./small-qr.js";
import type { Suite } from "./suite.js";
import { tallQr } from "./tall-qr.js";

export const SUITES: Readonly<Record<string, Suite>> = {
  qr: tallQr,
  small: smallQr,
  dense,
  cold,
  crowded,
  composition,
  randomized,
  heatmap,
  answers,
  gmres,
  ilu,
  mixed,
  auto,
  papers,
  lstsq: leastSquares,
  growth,
  memory,
  read,
  ranks,
  latency,
};
