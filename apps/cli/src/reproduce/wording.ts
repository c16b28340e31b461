// The words for verdicts, in the page and in the terminal alike.
import { brief, type Verdict } from "./claims.js";
import type { PaperResult } from "./run.js";

export function valueText({ value }: Verdict): string {
  if (Number.isFinite(value)) return brief(value);
  return Number.isNaN(value) ? "undefined" : "∞";
}

export function limitsText({ atLeast, atMost }: Verdict): string {
  if (atLeast === undefined) return `≤ ${brief(atMost ?? Number.POSITIVE_INFINITY)}`;
  return atMost === undefined ? `≥ ${brief(atLeast)}` : `${brief(atLeast)} to ${brief(atMost)}`;
}

export function tally(papers: readonly PaperResult[]): string {
  const verdicts = papers.flatMap(({ figures }) => figures.flatMap(({ verdicts }) => verdicts));
  if (verdicts.length === 0) return "no figures";
  return `${verdicts.filter(({ agrees }) => agrees).length} of ${verdicts.length} claims agree`;
}

/** For each paper its tally, and the claims that our run does not bear out. */
export function summary(papers: readonly PaperResult[]): string {
  const lines = papers.flatMap((paper) => [
    `${paper.id}: ${tally([paper])}`,
    ...paper.figures.flatMap(({ number, verdicts }) =>
      verdicts
        .filter(({ agrees }) => !agrees)
        .flatMap((verdict) => [
          `  ${number} differs: ${verdict.says}`,
          `    ${verdict.reading}: ${valueText(verdict)}, expected ${limitsText(verdict)}`,
        ]),
    ),
  ]);
  return lines.join("\n");
}
