// The two figures that follow the selected cell's column or row.
import { convergenceSpec, kappaSpec, type Spec } from "@orthoblock/stability";
import { html, noChange, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import type { Curve } from "../jobs/convergence.js";
import { COMPARISONS } from "../settings/choices.js";
import { NONE, type Settings } from "../settings/settings.js";
import type { Lab } from "../state/lab.js";
import { kappaShape } from "../state/requests.js";
import type { Progress } from "../state/task.js";
import { card } from "./card.js";
import { saveButton } from "./export.js";
import { segments } from "./fields.js";
import { unitRoundoffOf } from "./results.js";
import { joined, matrixName } from "./wording.js";

type MakeSpec = (subtitle?: string) => Spec;

/** Drawing is slow, so it waits for the task's end. Until then the last figure stays, dimmed. */
function figure({ status }: Progress, inputs: unknown[], spec?: MakeSpec): TemplateResult {
  const current = guard([status, ...inputs], () => (status === "running" ? noChange : spec?.()));
  return html`<lab-figure .spec=${current}></lab-figure>`;
}

function comparison({ compare, skeleton, muscle }: Settings): string {
  if (compare === "skeletons") return `skeletons with ${muscle}`;
  return skeleton === NONE ? "muscles alone" : `muscles in ${skeleton}`;
}

export function kappaCard(lab: Lab): TemplateResult {
  const { settings } = lab;
  const { measure, blockSize, precision, compare } = settings;
  const task = lab.tasks.kappa;
  const { rows, cols } = kappaShape(blockSize);
  const subtitle = joined(
    comparison(settings),
    `${rows}×${cols}`,
    `blocks of ${blockSize}`,
    precision,
  );
  const make: MakeSpec = (subtitle) =>
    kappaSpec(task.values.flat(), { subtitle, measure, unitRoundoff: unitRoundoffOf(lab) });
  const spec = task.values.length > 0 ? make : undefined;
  const tools = html`
    ${segments("Compare", compare, COMPARISONS, (id) => lab.change({ compare: id }))}
    ${saveButton("kappa-plot", spec && (() => spec(subtitle)))}
  `;
  const heading = { id: "kappa", title: "As the condition number κ grows", subtitle, task, tools };
  return card(heading, figure(task, [task.values, measure], spec));
}

function refusals(curves: readonly Curve[]): TemplateResult[] {
  const reasons = new Set(curves.flatMap(({ refusal }) => refusal ?? []));
  return [...reasons].map((reason) => {
    const names = curves.filter(({ refusal }) => refusal === reason).map(({ method }) => method);
    return html`<p class="failure">No curve for ${names.join(", ")}: ${reason}</p>`;
  });
}

export function convergenceCard(lab: Lab): TemplateResult {
  const { settings } = lab;
  const { solver, restart, preconditioner, precision } = settings;
  const task = lab.tasks.convergence;
  const subtitle = joined(
    comparison(settings),
    `${matrixName(settings, "system")}, b all ones`,
    `${solver}(${restart})${preconditioner === NONE ? "" : ` with ${preconditioner}`}`,
    precision,
  );
  const points = task.values.flatMap((curve) => curve.points);
  const make: MakeSpec = (subtitle) => convergenceSpec(points, { subtitle });
  const spec = points.length > 0 ? make : undefined;
  const tools = saveButton("convergence", spec && (() => spec(subtitle)));
  return card(
    { id: "convergence", title: "Convergence on Ax = b", subtitle, task, tools },
    html`${refusals(task.values)} ${figure(task, [task.values], spec)}`,
  );
}
