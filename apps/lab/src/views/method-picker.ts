import type { Method } from "@orthoblock/core";
import { html, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { DEFAULTS } from "../settings/settings.js";
import type { Lab } from "../state/lab.js";

function hideOthers({ target }: Event): void {
  const search = target as HTMLInputElement;
  const wanted = search.value.trim().toLowerCase();
  search
    .closest("details")
    ?.querySelectorAll("li")
    .forEach((item) => {
      item.hidden = !item.dataset.words?.toLowerCase().includes(wanted);
    });
}

/** A searchable list with a checkbox for each method of a catalogue. */
export function methodPicker(
  lab: Lab,
  key: "skeletons" | "muscles",
  catalogue: readonly Method[],
): TemplateResult {
  const all = catalogue.map(({ id }) => id);
  const choose = (ids: readonly string[]): boolean => lab.change({ [key]: ids.join(",") });
  const toggle = (toggled: string): boolean =>
    choose(all.filter((id) => lab.settings[key].includes(id) !== (id === toggled)));
  const chosen = lab.settings[key];
  const items = catalogue.map(
    ({ id, aliases = [], facts }) => html`
      <li data-words=${[id, ...aliases, facts?.summary].join(" ")}>
        <label>
          <input type="checkbox" value=${id} .checked=${live(chosen.includes(id))} @change=${() => toggle(id)}>
          <span>${id} <small>${facts?.summary}</small></span>
        </label>
      </li>
    `,
  );
  return html`
    <details id=${key} class="picker">
      <summary><span>${key}</span> <small>${chosen.length} of ${all.length}</small></summary>
      <div class="search">
        <input type="search" placeholder="Search" aria-label="Search the ${key}" @input=${hideOthers}>
        <button type="button" @click=${() => choose(all)}>All</button>
        <button type="button" @click=${() => choose(DEFAULTS[key])}>Reset</button>
      </div>
      <ul>${items}</ul>
    </details>
  `;
}
