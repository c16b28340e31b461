// Labelled controls. Each hands its text to a function that says whether it was valid.
import { html, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import type { Choice } from "../settings/choices.js";

type Take = (text: string) => boolean;

function onChange(value: string, take: Take): (event: Event) => void {
  return ({ target }) => {
    const control = target as HTMLInputElement | HTMLSelectElement;
    if (!take(control.value)) control.value = value;
  };
}

export function selectField(
  label: string,
  value: string,
  choices: readonly Choice[],
  take: Take,
): TemplateResult {
  const options = choices.map(
    ({ id, label = id }) =>
      html`<option value=${id} .selected=${live(id === value)}>${label}</option>`,
  );
  return html`
    <label class="field">
      <span>${label}</span>
      <select aria-label=${label} @change=${onChange(value, take)}>${options}</select>
    </label>
  `;
}

export function numberField(label: string, value: string, take: Take): TemplateResult {
  return html`
    <label class="field">
      <span>${label}</span>
      <input type="number" step="any" .value=${value} @change=${onChange(value, take)}>
    </label>
  `;
}

/** Radio buttons that look like one bar. */
export function segments(
  label: string,
  value: string,
  choices: readonly Choice[],
  take: Take,
): TemplateResult {
  const buttons = choices.map(
    (choice) => html`
      <label>
        <input type="radio" name=${label} .checked=${choice.id === value} @change=${() => take(choice.id)}>
        <span>${choice.label}</span>
      </label>
    `,
  );
  return html`<div class="segments" role="radiogroup" aria-label=${label}>${buttons}</div>`;
}
