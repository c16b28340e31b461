import { html, nothing, type TemplateResult } from "lit-html";
import type { Progress } from "../state/task.js";

interface Card {
  readonly id: string;
  readonly title: string;
  readonly subtitle: string;
  readonly task: Progress;
  readonly tools?: TemplateResult;
}

/** A titled part of the results, with the progress of its task, or why that failed. */
export function card({ id, title, subtitle, task, tools }: Card, body: unknown): TemplateResult {
  const { status, share, message } = task;
  return html`
    <section id=${id} class="card ${status}" aria-labelledby="${id}-title">
      <progress aria-label="Progress of ${title}" value=${share} ?hidden=${status === "done" || status === "failed"}></progress>
      <div class="heading">
        <div>
          <h2 id="${id}-title">${title}</h2>
          <p class="subtitle">${subtitle}${status === "stopped" ? " · stopped early" : ""}</p>
        </div>
        <div class="tools">${tools}</div>
      </div>
      ${status === "failed" ? html`<p class="failure" role="alert">Not computed: ${message}</p>` : nothing}
      ${body}
    </section>
  `;
}
