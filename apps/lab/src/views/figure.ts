// <lab-figure .spec=…> draws a Vega-Lite figure at the width that it has.
import type { Spec } from "@orthoblock/stability";
import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

const LEAST_PANEL_WIDTH: number = 300;
const AXIS_WIDTH: number = 62;
const LEGEND_ENTRY_WIDTH: number = 155;

export function viewOf(spec: Spec): View {
  return new View(parse(compile(spec as unknown as TopLevelSpec).spec), { renderer: "svg" });
}

function panelsOf(spec: Spec): Spec[] {
  const parts = (spec.vconcat ?? spec.hconcat) as Spec[] | undefined;
  return parts ? parts.flatMap(panelsOf) : [spec];
}

/** The panels side by side if they fit, and else one under another, with the legend below. */
function fitted(spec: Spec, room: number, font: string): Spec {
  const { vconcat: _rows, hconcat: _columns, title: _title, ...frame } = spec;
  const [panels, config] = [panelsOf(spec), spec.config as Record<string, Spec>];
  const columns = room >= panels.length * LEAST_PANEL_WIDTH ? panels.length : 1;
  const width = Math.floor(room / columns) - AXIS_WIDTH;
  const entries = Math.max(Math.floor(room / LEGEND_ENTRY_WIDTH), 1);
  const legend = { orient: "bottom", columns: Math.min(entries, 4) };
  return {
    ...frame,
    padding: 2,
    columns,
    concat: panels.map((panel) => ({ ...panel, width, height: 215 })),
    config: { ...config, font, legend: { ...config.legend, ...legend, labelFontSize: 12 } },
  };
}

/** The notes on a figure's signs. As a paragraph they can wrap. */
function notesOf({ title }: Spec): HTMLElement {
  const { subtitle = [] } = (title ?? {}) as { subtitle?: readonly string[] };
  const textContent = subtitle.join("\n").replaceAll(";  ", ";\n");
  return Object.assign(document.createElement("p"), { className: "hint", textContent });
}

class Figure extends HTMLElement {
  private current?: Spec;
  private view?: View;
  private room: number = 0;

  set spec(spec: Spec | undefined) {
    this.current = spec;
    this.draw();
  }

  connectedCallback(): void {
    new ResizeObserver(() => {
      // Drawing changes the height, which an observer may not do in its own turn.
      if (this.clientWidth !== this.room) requestAnimationFrame(() => this.draw());
    }).observe(this);
  }

  private draw(): void {
    this.room = this.clientWidth;
    this.view?.finalize();
    if (!this.current || this.room === 0) {
      this.replaceChildren();
      return;
    }
    const drawing = document.createElement("div");
    const view = viewOf(fitted(this.current, this.room, getComputedStyle(this).fontFamily));
    this.view = view;
    view
      .initialize(drawing)
      .runAsync()
      .then(
        () =>
          this.view === view &&
          this.current &&
          this.replaceChildren(drawing, notesOf(this.current)),
      );
  }
}

customElements.define("lab-figure", Figure);
