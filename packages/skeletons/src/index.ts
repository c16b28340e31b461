export { skeletons } from "./catalogue.js";
export { bcgs } from "./classical/bcgs.js";
export { bcgsIro, bcgsIro1s, bcgsIro2s } from "./classical/bcgs-iro.js";
export { bcgsPip, bcgsPip2, bcgsPipIro } from "./classical/bcgs-pip.js";
export * from "./householder/index.js";
export * from "./low-sync/index.js";
export * from "./randomized/index.js";
