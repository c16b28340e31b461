import { html, nothing, type TemplateResult } from "lit-html";
import { toAddress } from "../settings/address.js";
import type { Lab, Notice } from "../state/lab.js";
import { copy } from "./export.js";

const STATUS_TEXTS: Readonly<Record<Lab["status"], string>> = {
  running: "Computing…",
  stopped: "Stopped",
  done: "Computed in this browser",
};

function noticeBar(lab: Lab, { kind, text }: Notice): TemplateResult {
  return html`
    <div class="notice ${kind}">
      <p>${text}</p>
      <button type="button" @click=${() => lab.tell(undefined)}>Dismiss</button>
    </div>
  `;
}

export function header(lab: Lab): TemplateResult {
  const { status, notice } = lab;
  const link = (): string => new URL(toAddress(lab.settings), location.href).href;
  // One button that is never disabled, so that the keyboard's focus stays on it.
  return html`
    <header>
      <div class="bar">
        <h1>orthoblock <span>lab</span></h1>
        <p class="tagline">How stable is block Gram-Schmidt on your matrix?</p>
        <p class="status" role="status">${STATUS_TEXTS[status]}</p>
        <button
          type="button"
          aria-disabled=${status === "done"}
          @click=${() => (status === "stopped" ? lab.restart() : lab.stop())}
        >${status === "stopped" ? "Run again" : "Stop"}</button>
        <button type="button" @click=${() => copy(lab, "link", link())}>Copy link</button>
      </div>
      <div role="alert">${notice ? noticeBar(lab, notice) : nothing}</div>
    </header>
  `;
}
