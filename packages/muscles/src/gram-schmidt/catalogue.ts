import type { Muscle } from "@orthoblock/core";
import { cgs, cgsRo, cgsIro, cgs2, cgsIroLs } from "./cgs.js";
import { cgsP, cgsPRo, cgsPIro, cgsFused } from "./cgs-p.js";
import { mgs, mgsRo, mgsIro, mgs2 } from "./mgs.js";
import { mgs2RootFree } from "./mgs2-root-free.js";
import { mgsRows, mgsRowsFused } from "./mgs-rows.js";
import { mgsSvl, mgsLts, mgsCwy, mgsIcwy } from "./low-sync-mgs.js";
import { cgsIterated, mgsIterated, cgs2K, mgs2K, cgs2L, mgs2L } from "./selective.js";
import { cgsSro, cgsSror } from "./stewart.js";
import { globalQr } from "./global-qr.js";

export const gramSchmidtMuscles: readonly Muscle[] = [cgs, cgsRo, cgsIro, cgs2, cgsIroLs, cgsP, cgsPRo, cgsPIro, cgsFused, mgs, mgsRo, mgsIro, mgs2, mgs2RootFree, mgsRows, mgsRowsFused, mgsSvl, mgsLts, mgsCwy, mgsIcwy, cgsIterated, mgsIterated, cgs2K, mgs2K, cgs2L, mgs2L, cgsSro, cgsSror, globalQr];
