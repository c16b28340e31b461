// The report as one page, with its figures inline.
import { escaped, pageOf } from "../plots/page.js";
import { toSvg } from "../plots/render.js";
import { showStep } from "../progress.js";
import type { Verdict } from "./claims.js";
import type { FigureResult, PaperResult } from "./run.js";
import { limitsText, tally, valueText } from "./wording.js";

const TITLE: string = "The papers' figures, redrawn by orthoblock";

const STYLE: string = `
body { max-width: 84rem; margin: 1.5rem auto; padding: 0 1rem; line-height: 1.45 }
p, dl { max-width: 56rem }
h2 { margin-top: 3rem; padding-top: 1rem; border-top: 2px solid #111; font-size: 1.25rem }
h3 { margin-top: 2.2rem }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2rem 1rem }
dt { color: #555 }
dd { margin: 0; overflow-wrap: anywhere }
figure { display: flex; flex-wrap: wrap; align-items: start }
svg { max-width: 100%; height: auto }
.scroll { overflow-x: auto }
td { vertical-align: top }
td:nth-child(n + 3) { white-space: nowrap }
.differs { background: #fdeccd }`;

function cells(tag: string, texts: readonly string[]): string {
  return texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join("");
}

function tableOf(headings: readonly string[], rows: readonly string[]): string {
  const head = `<tr>${cells("th", headings)}</tr>`;
  return `<div class="scroll"><table>\n${[head, ...rows].join("\n")}\n</table></div>`;
}

function verdictRow(verdict: Verdict): string {
  const word = verdict.agrees ? "agrees" : "differs";
  const texts = [verdict.says, verdict.reading, valueText(verdict), limitsText(verdict), word];
  return `<tr class="${word}">${cells("td", texts)}</tr>`;
}

function anchorOf({ id }: PaperResult, { number }: FigureResult): string {
  return `${id}-${number.toLowerCase().replace(/[^a-z0-9.]+/g, "-")}`;
}

async function figureSection(paper: PaperResult, figure: FigureResult): Promise<string> {
  showStep(`drawing ${paper.id}, ${figure.number}`);
  const drawings: string[] = [];
  for (const spec of figure.draw()) drawings.push(await toSvg(spec));
  const facts = Object.entries({
    "The paper shows": figure.shows,
    "We run": figure.setup,
    Size: figure.scale,
    Changes: figure.changes,
  }).flatMap(([name, text]) => (text ? cells("dt", [name]) + cells("dd", [text]) : []));
  const headings = ["The paper says", "We measure", "Result", "Expected", "Verdict"];
  return `<h3 id="${anchorOf(paper, figure)}">${escaped(figure.number)}</h3>
<dl>${facts.join("\n")}</dl>
<figure>${drawings.join("\n")}</figure>
${tableOf(headings, figure.verdicts.map(verdictRow))}`;
}

function contentsRow(paper: PaperResult): string {
  const link = (anchor: string, text: string): string =>
    `<a href="#${anchor}">${escaped(text)}</a>`;
  const name = paper.figures.length > 0 ? link(paper.id, paper.citation) : escaped(paper.citation);
  const differing = paper.figures
    .filter(({ verdicts }) => verdicts.some(({ agrees }) => !agrees))
    .map((figure) => link(anchorOf(paper, figure), figure.number));
  return `<tr><td>${name}</td><td>${differing.join(", ")}</td>${cells("td", [tally([paper])])}</tr>`;
}

export async function reportPage(papers: readonly PaperResult[], seed: number): Promise<string> {
  const parts = [
    `<h1>${escaped(TITLE)}</h1>
<p>Every figure comes from this run, on gallery matrices with seed ${seed}. Below it stand the
paper's claims in our words, each with a number computed from the run and the range that we take to
mean agreement. The ranges are ours. In all, ${tally(papers)}.</p>
<p>u is the unit roundoff and κ the condition number. A breakdown, or a solve that does not
converge, counts as ∞. Errors are measured in float64, so one below 1e-16 means only working precision.
A claim that differs here may still hold at the paper's size or on its matrix.</p>`,
    tableOf(["Paper", "Differs in", "Result"], papers.map(contentsRow)),
  ];
  for (const paper of papers.filter(({ figures }) => figures.length > 0)) {
    parts.push(`<h2 id="${paper.id}">${escaped(paper.citation)}</h2>`);
    for (const figure of paper.figures) parts.push(await figureSection(paper, figure));
  }
  return pageOf(TITLE, parts.join("\n"), STYLE);
}
