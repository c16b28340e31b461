import { type Arithmetic, Small } from "@orthoblock/core";
import type { FactoredPanel, PanelForm, PanelQ } from "./form.js";
import type { Panel } from "./panel.js";

/** The implicit Q. A panel's part stays in the grid column that made it, as one message for each row. */
export class PanelStore {
  private readonly messages: Map<Panel, Float64Array> = new Map();

  constructor(
    private readonly form: PanelForm,
    private readonly arithmetic: Arithmetic,
  ) {}

  keep(panel: Panel, { accepted, reflectors }: FactoredPanel): void {
    const message = this.blankMessage(panel);
    message[0] = accepted;
    let at = 1;
    for (const { data } of reflectors.flatMap(({ Y, T, S }) => [Y, T, S])) {
      message.set(data, at);
      at += data.length;
    }
    this.messages.set(panel, message);
  }

  /**
   * Sends a panel's Q along the grid's rows: lines 1 and 2 of Algorithm 15 of Ballard et al., in one
   * broadcast, because all ranks of its grid column have T.
   *
   * @param wanted - The arithmetic of the matrix that it is to act on.
   */
  broadcast(panel: Panel, wanted: Arithmetic): PanelQ & { accepted: number } {
    const { grid, owner, width } = panel;
    const message = grid.row.broadcast(this.messages.get(panel) ?? this.blankMessage(panel), owner);
    let end = 1;
    const next = (rows: number): Small => {
      const start = end;
      end += rows * width * this.arithmetic.words;
      return new Small(this.arithmetic, rows, width, message.subarray(start, end)).in(wanted);
    };
    const reflectors = this.form
      .heights(panel)
      .map((rows) => ({ Y: next(rows), T: next(width), S: next(width) }));
    return { panel, reflectors, accepted: message[0] };
  }

  private blankMessage(panel: Panel): Float64Array {
    const rows = this.form
      .heights(panel)
      .reduce((sum, height) => sum + height + 2 * panel.width, 0);
    return new Float64Array(1 + rows * panel.width * this.arithmetic.words);
  }
}
