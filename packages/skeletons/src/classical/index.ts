export { bcgs, bcgsA, bcgsRo } from "./bcgs.js";
export { bcgs2, bcgsIro, bcgsIro2s, bcgsIro3s, bcgsIroA, bcgsIroA3s } from "./bcgs-iro.js";
export { bcgsIro1s, bcgsIroLs, bcgsIroLsMp, bcgsIroP1s, bcgsIroP2s } from "./bcgs-iro-lagged.js";
export { bcgsIroP1s2s } from "./bcgs-iro-switching.js";
export { bcgsPio, bcgsPioIro, bcgsPioRo } from "./bcgs-pio.js";
export {
  bcgsPip,
  bcgsPip2,
  bcgsPipIro,
  bcgsPipIroMp,
  bcgsPipMp,
  bcgsPipRo,
  bcgsPipRoMp,
} from "./bcgs-pip.js";
export { bcgsSror, bcgsSrorWith } from "./bcgs-sror.js";
export { type TwoStageOptions, twoStage, twoStageWith } from "./two-stage.js";
