import type { Muscle } from "@orthoblock/core";
import { cgs, cgs2, cgsIro, cgsIroLs, cgsRo } from "./cgs.js";
import { cgsFused, cgsP, cgsPIro, cgsPRo } from "./cgs-p.js";
import { globalQr } from "./global-qr.js";
import { mgsCwy, mgsIcwy, mgsLts, mgsSvl } from "./low-sync-mgs.js";
import { mgs, mgs2, mgsIro, mgsRo } from "./mgs.js";
import { mgsRows, mgsRowsFused } from "./mgs-rows.js";
import { mgs2RootFree } from "./mgs2-root-free.js";
import { cgs2K, cgs2L, cgsIterated, mgs2K, mgs2L, mgsIterated } from "./selective.js";
import { cgsSro, cgsSror } from "./stewart.js";

export const gramSchmidtMuscles: readonly Muscle[] = [
  cgs,
  cgsRo,
  cgsIro,
  cgs2,
  cgsIroLs,
  cgsP,
  cgsPRo,
  cgsPIro,
  cgsFused,
  mgs,
  mgsRo,
  mgsIro,
  mgs2,
  mgs2RootFree,
  mgsRows,
  mgsRowsFused,
  mgsSvl,
  mgsLts,
  mgsCwy,
  mgsIcwy,
  cgsIterated,
  mgsIterated,
  cgs2K,
  mgs2K,
  cgs2L,
  mgs2L,
  cgsSro,
  cgsSror,
  globalQr,
];
