import { html, type TemplateResult } from "lit-html";
import {
  type Choice,
  MUSCLES,
  PRECISIONS,
  PRECONDITIONERS,
  SKELETONS,
  SOLVERS,
} from "../settings/choices.js";
import type { Settings } from "../settings/settings.js";
import type { Lab } from "../state/lab.js";
import { numberField, selectField } from "./fields.js";
import { filePicker } from "./file-picker.js";
import { matrixPicker } from "./matrix-picker.js";
import { methodPicker } from "./method-picker.js";

/** On a narrow screen the settings start folded, so that the heat map comes first. */
const STARTS_OPEN: boolean = matchMedia("(min-width: 860px)").matches;

export function sidebar(lab: Lab): TemplateResult {
  const select = (label: string, key: keyof Settings, choices: readonly Choice[]): TemplateResult =>
    selectField(label, String(lab.settings[key]), choices, (text) => lab.change({ [key]: text }));
  const count = (label: string, key: keyof Settings): TemplateResult =>
    numberField(label, String(lab.settings[key]), (text) => lab.change({ [key]: text }));
  return html`
    <aside aria-label="Settings">
      <details class="settings" ?open=${STARTS_OPEN}>
        <summary>Settings</summary>
        <fieldset>
          <legend>Matrix</legend>
          ${matrixPicker(lab, "matrix", "X, to factor")} ${filePicker(lab)}
        </fieldset>
        <fieldset>
          <legend>Methods</legend>
          <div class="fields">
            ${select("Precision", "precision", PRECISIONS)} ${count("Block size", "blockSize")}
          </div>
          ${methodPicker(lab, "skeletons", SKELETONS)} ${methodPicker(lab, "muscles", MUSCLES)}
          <p class="hint">A skeleton orthogonalizes between blocks, and a muscle inside each.</p>
        </fieldset>
        <fieldset>
          <legend>Linear system</legend>
          ${matrixPicker(lab, "system", "A, to solve with")}
          <div class="fields">
            ${select("Solver", "solver", SOLVERS)}
            ${select("Preconditioner", "preconditioner", PRECONDITIONERS)}
            ${count("Restart", "restart")} ${count("Iterations", "iterations")}
          </div>
        </fieldset>
      </details>
    </aside>
  `;
}
