export { bcgs, bcgsA, bcgsRo } from "./bcgs.js";
export { bcgsIro, bcgsIroA, bcgs2, bcgsIro3s, bcgsIroA3s, bcgsIro2s } from "./bcgs-iro.js";
export { bcgsIro1s, bcgsIroLs, bcgsIroLsMp, bcgsIroP1s, bcgsIroP2s } from "./bcgs-iro-lagged.js";
export { bcgsIroP1s2s } from "./bcgs-iro-switching.js";
export { bcgsPip, bcgsPipRo, bcgsPipIro, bcgsPip2, bcgsPipMp, bcgsPipRoMp, bcgsPipIroMp } from "./bcgs-pip.js";
export { bcgsPio, bcgsPioRo, bcgsPioIro } from "./bcgs-pio.js";
export { bcgsSror, bcgsSrorWith } from "./bcgs-sror.js";
export { twoStage, twoStageWith, type TwoStageOptions } from "./two-stage.js";
