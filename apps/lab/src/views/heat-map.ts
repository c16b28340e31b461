// The heat map is a table, not a drawing, so that keyboards and screen readers can walk through it.
import {
  type Cell,
  cellLook,
  cellNotes,
  heatmapSpec,
  measureNames,
  methodName,
  type Spec,
} from "@orthoblock/stability";
import { html, nothing, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { MEASURES } from "../settings/choices.js";
import { pairOf, skeletonOrNull } from "../settings/pairs.js";
import type { Lab } from "../state/lab.js";
import { card } from "./card.js";
import { saveButton } from "./export.js";
import { segments } from "./fields.js";
import { heatMapResults, unitRoundoffOf } from "./results.js";
import { colourScale } from "./scale.js";
import { joined, matrixName, twoDigits } from "./wording.js";

const MOVES: Readonly<Partial<Record<string, readonly [down: number, right: number]>>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-Infinity, 0],
  PageDown: [Infinity, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

function moveSelection(lab: Lab, event: KeyboardEvent): void {
  const move = MOVES[event.key];
  if (!move || event.altKey || event.metaKey) return;
  event.preventDefault();
  const { skeletons, muscles, skeleton, muscle } = lab.settings;
  const moved = (ids: readonly string[], id: string, by: number): number =>
    Math.max(Math.min(ids.indexOf(id) + by, ids.length - 1), 0);
  const [i, j] = [moved(skeletons, skeleton, move[0]), moved(muscles, muscle, move[1])];
  (event.currentTarget as HTMLTableElement).rows[i + 1].cells[j + 1].focus();
  lab.change({ skeleton: skeletons[i], muscle: muscles[j] });
}

function grid(lab: Lab, cells: readonly Cell[], u: number): TemplateResult {
  const { settings } = lab;
  const { skeletons, muscles, measure } = settings;
  const entry = (skeleton: string, muscle: string, cell: Cell | undefined): TemplateResult => {
    const look = cell && cellLook(cell, measure, u);
    const selected = skeleton === settings.skeleton && muscle === settings.muscle;
    const spoken = cell?.status === "factored" ? look?.label : (cell?.status ?? "not computed");
    return html`<td
      tabindex=${selected ? 0 : -1}
      aria-selected=${selected}
      aria-label="${methodName(pairOf({ skeleton, muscle }))}: ${spoken}"
      data-status=${cell?.status ?? "pending"}
      style=${look ? `background: ${look.fill}; color: ${look.ink}` : nothing}
      @click=${() => lab.change({ skeleton, muscle })}
    >${look?.label}</td>`;
  };
  const heading = (id: string, scope: string, selected: string): TemplateResult =>
    html`<th scope=${scope} class=${id === selected ? "selected" : ""}>${id}</th>`;
  const rows = skeletons.map((skeleton, i) => {
    const own = cells.slice(i * muscles.length, (i + 1) * muscles.length);
    // A full map has thousands of cells, of which each frame changes a few.
    return guard(
      [settings, own.at(-1)],
      () => html`<tr>
        ${heading(skeleton, "row", settings.skeleton)}
        ${muscles.map((muscle, j) => entry(skeleton, muscle, own[j]))}
      </tr>`,
    );
  });
  return html`
    <div class="grid">
      <table
        role="grid"
        aria-label="Skeletons against muscles"
        style="--columns: ${muscles.length}"
        @keydown=${(event: KeyboardEvent) => moveSelection(lab, event)}
      >
        <thead>
          <tr>
            <th class="corner">muscle →<br>skeleton ↓</th>
            ${muscles.map((id) => heading(id, "col", settings.muscle))}
          </tr>
        </thead>
        <tbody>${rows}</tbody>
      </table>
    </div>
  `;
}

export function heatMapCard(lab: Lab): TemplateResult {
  const { settings, tasks } = lab;
  const { measure, skeletons, muscles } = settings;
  const [{ cells, facts }, u] = [heatMapResults(lab), unitRoundoffOf(lab)];
  const subtitle = joined(
    matrixName(settings, "matrix"),
    facts && `${facts.rows}×${facts.cols} · κ = ${twoDigits(facts.kappa)}`,
    `blocks of ${settings.blockSize}`,
    settings.precision,
  );
  // No line may break inside the formula.
  const title = measureNames[measure].replace(/‖.*/, (norm) => norm.replaceAll(" ", "\u00a0"));
  const spec = (): Spec =>
    heatmapSpec(cells, {
      ...{ subtitle, muscles, measures: [measure], unitRoundoff: u },
      skeletons: skeletons.map(skeletonOrNull),
    });
  const tools = saveButton("heat-map", cells.length > 0 ? spec : undefined);
  const body = html`
    ${segments("Measure", measure, MEASURES, (id) => lab.change({ measure: id }))}
    ${grid(lab, cells, u)}
    <div class="key">
      ${colourScale(u)}
      <p class="hint">${joined(...cellNotes(cells), "Click a cell, or use the arrow keys.")}</p>
    </div>
  `;
  return card({ id: "heat-map", title, subtitle, task: tasks.heatMap, tools }, body);
}
