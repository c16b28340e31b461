import type { Skeleton } from "@orthoblock/core";
import { bcgs, bcgsA, bcgsRo } from "./bcgs.js";
import { bcgsIro, bcgsIroA, bcgs2, bcgsIro3s, bcgsIroA3s, bcgsIro2s } from "./bcgs-iro.js";
import { bcgsIro1s, bcgsIroLs, bcgsIroLsMp, bcgsIroP1s, bcgsIroP2s } from "./bcgs-iro-lagged.js";
import { bcgsIroP1s2s } from "./bcgs-iro-switching.js";
import { bcgsPip, bcgsPipRo, bcgsPipIro, bcgsPip2, bcgsPipMp, bcgsPipRoMp, bcgsPipIroMp } from "./bcgs-pip.js";
import { bcgsPio, bcgsPioRo, bcgsPioIro } from "./bcgs-pio.js";
import { bcgsSror } from "./bcgs-sror.js";
import { twoStage } from "./two-stage.js";

export const classicalSkeletons: readonly Skeleton[] = [bcgs, bcgsA, bcgsRo, bcgsIro, bcgsIroA, bcgs2, bcgsIro3s, bcgsIroA3s, bcgsIro2s, bcgsIro1s, bcgsIroLs, bcgsIroLsMp, bcgsIroP1s, bcgsIroP2s, bcgsIroP1s2s, bcgsPip, bcgsPipRo, bcgsPipIro, bcgsPip2, bcgsPipMp, bcgsPipRoMp, bcgsPipIroMp, bcgsPio, bcgsPioRo, bcgsPioIro, bcgsSror, twoStage];
