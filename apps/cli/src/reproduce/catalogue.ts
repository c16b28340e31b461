import { type Named, papers } from "@orthoblock/core";
import type { Paper } from "./figure.js";
import { lowSync, mixedGmres } from "./papers/gmres.js";
import { cgsRounding, mixedGramSchmidt, parallel, reconstruction } from "./papers/qr.js";
import {
  randomizedBlock,
  randomizedGramSchmidt,
  randomizedHouseholder,
} from "./papers/randomized.js";
import { adaptiveStep, randomizedStep } from "./papers/randomized-s-step.js";
import { caGmres, caGmresThesis, domainDecomposition, twoStage } from "./papers/s-step.js";
import { surveyHeatmaps } from "./papers/survey-heatmaps.js";
import { surveyKappaPlots } from "./papers/survey-kappa-plots.js";

const WITHOUT_FIGURES: readonly string[] = [
  ...[papers.iterated, papers.selective],
  ...[papers.gmresRoutines, papers.organization, papers.backwardError],
];

const PAPERS: readonly Paper[] = [
  { citation: papers.survey, figures: [...surveyHeatmaps, ...surveyKappaPlots] },
  ...[parallel, cgsRounding, mixedGramSchmidt, reconstruction],
  ...[randomizedHouseholder, randomizedGramSchmidt, randomizedBlock],
  ...[lowSync, mixedGmres],
  ...[caGmresThesis, caGmres, domainDecomposition, twoStage, adaptiveStep, randomizedStep],
  ...WITHOUT_FIGURES.map((citation) => ({ citation, figures: [] })),
];

/** The first author without accents, and the year. */
function idOf(citation: string): string {
  const [author] = citation.normalize("NFD").replace(/\p{M}/gu, "").split(/[ ,]/);
  return `${author.toLowerCase()}-${citation.slice(-4)}`;
}

export const catalogue: readonly (Paper & Named)[] = PAPERS.map((paper) => ({
  id: idOf(paper.citation),
  ...paper,
}));
