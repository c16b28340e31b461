export { cgs, cgs2, cgsIro, cgsIroLs, cgsRo } from "./cgs.js";
export { cgsFused, cgsP, cgsPIro, cgsPRo } from "./cgs-p.js";
export { globalQr } from "./global-qr.js";
export { mgsCwy, mgsIcwy, mgsLts, mgsSvl } from "./low-sync-mgs.js";
export { mgs, mgs2, mgsIro, mgsRo } from "./mgs.js";
export { mgsRows, mgsRowsFused } from "./mgs-rows.js";
export { mgs2RootFree } from "./mgs2-root-free.js";
export {
  cgs2K,
  cgs2L,
  cgsIterated,
  cgsIteratedWith,
  mgs2K,
  mgs2L,
  mgsIterated,
  mgsIteratedWith,
} from "./selective.js";
export { cgsSro, cgsSror, cgsSrorWith } from "./stewart.js";
