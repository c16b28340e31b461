import { dense } from "./dense.js";
import type { Eigensolver, Finding } from "./eigensolver.js";
import { krylovSchur } from "./krylov-schur.js";
import type { Search } from "./search.js";

/** Up to this order the dense method costs about as much as a search. */
const SMALL: number = 64;
/** Up to this order it is worth a few seconds, where rounding has stopped the search. */
const MODEST: number = 400;

function chooseAndSearch(search: Search): Finding {
  const { rows } = search.space;
  const shaped = Object.entries(search.settings).some(
    ([name, value]) => value !== undefined && krylovSchur.takes.includes(name),
  );
  const affords = (most: number): boolean =>
    !shaped && rows <= Math.min(most, search.iterationsLeft);
  if (affords(SMALL)) return { ...dense.search(search), method: dense.id };
  const first = { ...krylovSchur.search(search), method: krylovSchur.id };
  if (first.reason !== "stagnation" || !affords(MODEST)) return first;
  return { ...dense.search(search), method: `${first.method}, then ${dense.id}` };
}

/** With any option of `krylov-schur` the caller has shaped the search, and gets that method alone. */
export const auto: Eigensolver = {
  ...krylovSchur,
  id: "auto",
  facts: { summary: "krylov-schur; dense on a small matrix, or where rounding stops the search" },
  search: chooseAndSearch,
};
