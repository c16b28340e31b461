import { html, type TemplateResult } from "lit-html";
import type { Lab } from "../state/lab.js";
import { convergenceCard, kappaCard } from "./curves.js";
import { header } from "./header.js";
import { heatMapCard } from "./heat-map.js";
import { pairCard } from "./pair.js";
import { sidebar } from "./sidebar.js";

export function page(lab: Lab): TemplateResult {
  return html`
    ${header(lab)}
    <div class="columns">
      ${sidebar(lab)}
      <main aria-busy=${lab.status === "running"}>
        ${heatMapCard(lab)} ${pairCard(lab)} ${kappaCard(lab)} ${convergenceCard(lab)}
      </main>
    </div>
  `;
}
