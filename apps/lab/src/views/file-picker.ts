import { html, type TemplateResult } from "lit-html";
import type { Lab } from "../state/lab.js";

export function filePicker(lab: Lab): TemplateResult {
  const pick = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    if (input.files?.length) lab.open(Array.from(input.files));
    // Otherwise the same file, once corrected, could not be picked again.
    input.value = "";
  };
  return html`
    <label class="drop">
      <input type="file" @change=${pick}>
      <strong>Drop or pick a file</strong>
      <span>.mtx, .npy, .npz, .mat, .csv and more.<br>It stays on your computer.</span>
    </label>
  `;
}

/** Makes the whole window take a file, which the browser would otherwise open in its place. */
export function acceptDrops(lab: Lab): void {
  const hasFiles = (event: DragEvent): boolean =>
    event.dataTransfer?.types.includes("Files") ?? false;
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dragging", on);
  addEventListener("dragover", (event) => {
    if (highlight(hasFiles(event))) event.preventDefault();
  });
  addEventListener("dragleave", () => highlight(false));
  addEventListener("drop", (event) => {
    highlight(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    lab.open(Array.from(event.dataTransfer?.files ?? []));
  });
}
