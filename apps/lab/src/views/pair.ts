// What is known of the selected cell: measured here, and proved in the papers.
import { type Method, orthonormalOf } from "@orthoblock/core";
import { type Cell, methodName } from "@orthoblock/stability";
import { html, nothing, type TemplateResult } from "lit-html";
import { muscleOf, skeletonOf } from "../jobs/by-id.js";
import { pairOf } from "../settings/pairs.js";
import type { Lab } from "../state/lab.js";
import { card } from "./card.js";
import { codeOf } from "./code.js";
import { copy } from "./export.js";
import { pictureFigure } from "./picture.js";
import { heatMapResults, unitRoundoffOf } from "./results.js";
import { twoDigits } from "./wording.js";

type Row = readonly [name: string, value: string];

const MISMATCH: string =
  "This skeleton needs orthonormal blocks, which this muscle does not make, so its bound does not apply.";

function measured(cell: Cell | undefined): Row[] {
  if (!cell) return [["Result", "not computed"]];
  if (cell.status === "refused") return [["Refused", cell.reason]];
  const reductions: Row = ["Reductions", String(cell.reductions)];
  if (cell.status === "breakdown") return [["Breakdown", `column ${cell.column + 1}`], reductions];
  return [
    [cell.sketched ? "Loss of ΘQ" : "Loss", twoDigits(cell.lossOfOrthogonality)],
    ["Residual", twoDigits(cell.residual)],
    reductions,
  ];
}

function list(name: string, rows: readonly Row[]): TemplateResult {
  const entries = rows.map(([term, value]) => html`<div><dt>${term}</dt><dd>${value}</dd></div>`);
  return html`<dl class=${name}>${entries}</dl>`;
}

function bounds(parts: readonly Method[]): TemplateResult {
  const rows = parts.map(
    ({ id, facts }) => html`<tr>
      <th scope="row">${id}</th>
      <td>${facts?.lossOfOrthogonality ?? "none stated"}</td>
      <td>${facts?.holdsFor ?? "–"}</td>
      <td>${facts?.reductions ?? "–"}</td>
    </tr>`,
  );
  const papers = new Set(parts.flatMap(({ facts }) => facts?.paper ?? []));
  return html`
    <table class="bounds">
      <tr><td></td><th>Bound on the loss</th><th>Holds for</th><th>Reductions a block</th></tr>
      ${rows}
    </table>
    <details class="hint">
      <summary>Assumptions, symbols and papers</summary>
      <p>
        A skeleton's bound assumes a muscle that is stable enough on each block, often one that loses
        only O(u). A block has s columns and follows k others; M is the muscle's reductions.
      </p>
      ${[...papers].map((paper) => html`<p><cite>${paper}</cite></p>`)}
    </details>
  `;
}

export function pairCard(lab: Lab): TemplateResult {
  const { settings, tasks } = lab;
  const [pair, { cells, facts }, u] = [pairOf(settings), heatMapResults(lab), unitRoundoffOf(lab)];
  const cell = cells.find((each) => methodName(each) === methodName(pair));
  const [skeleton, muscle] = [skeletonOf(pair.skeleton), muscleOf(pair.muscle)];
  const parts = skeleton ? [skeleton, muscle] : [muscle];
  const mismatched = skeleton && orthonormalOf(skeleton, { muscle }) === "none";
  const yardsticks: Row[] = facts
    ? [
        ["uκ", twoDigits(u * facts.kappa)],
        ["uκ²", twoDigits(u * facts.kappa ** 2)],
      ]
    : [];
  const code = codeOf(settings);
  const blockSize = pair.skeleton ? settings.blockSize : undefined;
  const body = html`
    <div class="outcome">
      ${pictureFigure(tasks.picture.values[0], tasks.picture, u, blockSize)}
      <div>${list("measured", measured(cell))} ${facts ? list("yardsticks", yardsticks) : nothing}</div>
    </div>
    ${mismatched ? html`<p class="hint">${MISMATCH}</p>` : nothing} ${bounds(parts)}
    <pre tabindex="0" aria-label="Code"><code>${code}</code></pre>
  `;
  const heading = {
    id: "pair",
    title: parts.map(({ id }) => id).join(" ∘ "),
    subtitle: parts.flatMap(({ facts }) => facts?.summary ?? []).join(" ∘ "),
    tools: html`<button type="button" @click=${() => copy(lab, "code", code)}>Copy code</button>`,
  };
  // The heat map's card already says why a matrix is refused.
  const { status, share, message } = tasks.picture;
  const repeated = status === "failed" && message === tasks.heatMap.message;
  return card({ ...heading, task: { status: repeated ? "done" : status, share, message } }, body);
}
