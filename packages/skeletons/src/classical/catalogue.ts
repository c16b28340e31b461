import type { Skeleton } from "@orthoblock/core";
import { bcgs, bcgsA, bcgsRo } from "./bcgs.js";
import { bcgs2, bcgsIro, bcgsIro2s, bcgsIro3s, bcgsIroA, bcgsIroA3s } from "./bcgs-iro.js";
import { bcgsIro1s, bcgsIroLs, bcgsIroLsMp, bcgsIroP1s, bcgsIroP2s } from "./bcgs-iro-lagged.js";
import { bcgsIroP1s2s } from "./bcgs-iro-switching.js";
import { bcgsPio, bcgsPioIro, bcgsPioRo } from "./bcgs-pio.js";
import {
  bcgsPip,
  bcgsPip2,
  bcgsPipIro,
  bcgsPipIroMp,
  bcgsPipMp,
  bcgsPipRo,
  bcgsPipRoMp,
} from "./bcgs-pip.js";
import { bcgsSror } from "./bcgs-sror.js";
import { twoStage } from "./two-stage.js";

export const classicalSkeletons: readonly Skeleton[] = [
  bcgs,
  bcgsA,
  bcgsRo,
  bcgsIro,
  bcgsIroA,
  bcgs2,
  bcgsIro3s,
  bcgsIroA3s,
  bcgsIro2s,
  bcgsIro1s,
  bcgsIroLs,
  bcgsIroLsMp,
  bcgsIroP1s,
  bcgsIroP2s,
  bcgsIroP1s2s,
  bcgsPip,
  bcgsPipRo,
  bcgsPipIro,
  bcgsPip2,
  bcgsPipMp,
  bcgsPipRoMp,
  bcgsPipIroMp,
  bcgsPio,
  bcgsPioRo,
  bcgsPioIro,
  bcgsSror,
  twoStage,
];
