// The ways in which something leaves the page.
import type { Spec } from "@orthoblock/stability";
import { html, type TemplateResult } from "lit-html";
import type { Lab } from "../state/lab.js";
import { viewOf } from "./figure.js";

export async function copy(lab: Lab, what: string, text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    lab.tell({ kind: "news", text: `Copied the ${what}.` });
  } catch {
    lab.tell({ kind: "fault", text: `The browser refused the clipboard. Copy by hand: ${text}` });
  }
}

async function save(name: string, spec: Spec): Promise<void> {
  const view = viewOf(spec);
  const link = document.createElement("a");
  link.href = `data:image/svg+xml,${encodeURIComponent(await view.toSVG())}`;
  link.download = `${name}.svg`;
  link.click();
  view.finalize();
}

/** @param spec - Absent while there is nothing to draw. */
export function saveButton(name: string, spec: (() => Spec) | undefined): TemplateResult {
  return html`
    <button
      type="button"
      aria-label="Save SVG: ${name}"
      ?disabled=${!spec}
      @click=${() => spec && save(name, spec())}
    >Save SVG</button>
  `;
}
