export { cgs, cgsRo, cgsIro, cgs2, cgsIroLs } from "./cgs.js";
export { cgsP, cgsPRo, cgsPIro, cgsFused } from "./cgs-p.js";
export { mgs, mgsRo, mgsIro, mgs2 } from "./mgs.js";
export { mgs2RootFree } from "./mgs2-root-free.js";
export { mgsRows, mgsRowsFused } from "./mgs-rows.js";
export { mgsSvl, mgsLts, mgsCwy, mgsIcwy } from "./low-sync-mgs.js";
export { cgsIterated, mgsIterated, cgs2K, mgs2K, cgs2L, mgs2L, cgsIteratedWith, mgsIteratedWith } from "./selective.js";
export { cgsSro, cgsSror, cgsSrorWith } from "./stewart.js";
export { globalQr } from "./global-qr.js";
