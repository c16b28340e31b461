import { parseDescription } from "@orthoblock/gallery";
import { html, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Choice } from "../settings/choices.js";
import { exactText, FAMILIES } from "../settings/gallery.js";
import type { Use } from "../settings/limits.js";
import { FILE } from "../settings/settings.js";
import type { Lab } from "../state/lab.js";
import { numberField, selectField } from "./fields.js";

function parameterFields(lab: Lab, use: Use): TemplateResult {
  const { family, values } = parseDescription(lab.settings[use]);
  const take = (changed: string, text: string): boolean => {
    const all = Object.entries({ ...parseDescription(lab.settings[use]).values, [changed]: text });
    return lab.change({ [use]: `${family.id}:${all.map((entry) => entry.join("=")).join(",")}` });
  };
  const fields = Object.entries(values).map(([id, value]) =>
    numberField(id, exactText(value), (text) => take(id, text)),
  );
  return html`
    <p class="hint">${family.summary}</p>
    <div class="fields parameters">${keyed(family, fields)}</div>
  `;
}

/** The gallery and the user's file, and the parameters of a gallery matrix. */
export function matrixPicker(lab: Lab, use: Use, label: string): TemplateResult {
  const { [use]: description, file } = lab.settings;
  const [current] = description.split(":");
  // An address may name a family that the list leaves out.
  const ids = new Set([...(file ? [FILE] : []), ...FAMILIES[use].map(({ id }) => id), current]);
  const choices = [...ids].map((id): Choice => (id === FILE ? { id, label: file || id } : { id }));
  return html`
    ${selectField(label, current, choices, (id) => lab.change({ [use]: id }))}
    ${current === FILE ? undefined : parameterFields(lab, use)}
  `;
}
