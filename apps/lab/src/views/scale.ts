import { valueLook } from "@orthoblock/stability";
import { html, type TemplateResult } from "lit-html";

const STOPS: number = 17;

/** The legend of the colours, which the heat map and the picture share. */
export function colourScale(u: number): TemplateResult {
  const at = (share: number): number => u ** (1 - share);
  const fills = Array.from({ length: STOPS }, (_, k) => valueLook(at(k / (STOPS - 1)), u).fill);
  const label = (share: number): string => valueLook(at(share), u).label;
  return html`
    <div class="scale">
      <div style="background: linear-gradient(to right, ${fills.join(", ")})"></div>
      <span>u = ${label(0)}</span><span>${label(0.5)}</span><span>≥ 1</span>
    </div>
  `;
}
