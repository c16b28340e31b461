import { valueLook } from "@orthoblock/stability";
import { html, type TemplateResult } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import type { Picture } from "../jobs/picture.js";
import type { Progress } from "../state/task.js";
import { twoDigits } from "./wording.js";

/** Lines between more blocks than this would hide the entries. */
const MOST_RULED_BLOCKS: number = 24;

function canvasOf({ size, entries }: Picture, u: number): HTMLCanvasElement {
  const image = new ImageData(size, size);
  const pixels = new DataView(image.data.buffer);
  entries.forEach((entry, k) => {
    pixels.setUint32(4 * k, Number.parseInt(`${valueLook(entry, u).fill.slice(1)}ff`, 16));
  });
  const canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function drawn(picture: Picture, u: number, blockSize: number | undefined): TemplateResult {
  const { size, entries, sketched } = picture;
  const name = sketched ? "|I − (ΘQ)ᴴΘQ|" : "|I − QᴴQ|";
  const largest = twoDigits(entries.reduce((a, b) => Math.max(a, b)));
  const ruled = blockSize && blockSize > 1 && size / blockSize <= MOST_RULED_BLOCKS;
  return html`
    <div
      class="pixels ${ruled ? "ruled" : ""}"
      role="img"
      aria-label="The entries of ${name}"
      style="--block: ${(100 * (blockSize ?? size)) / size}%"
    >${canvasOf(picture, u)}</div>
    <figcaption>${name}, ${size}×${size}<br>largest entry ${largest}</figcaption>
  `;
}

/** The picture of |I − QᴴQ| in the heat map's colours, with lines between any blocks. */
export function pictureFigure(
  picture: Picture | undefined,
  { status }: Progress,
  u: number,
  blockSize: number | undefined,
): TemplateResult {
  const blank = html`<div class="pixels">${status === "done" ? "No column of Q was made." : ""}</div><figcaption></figcaption>`;
  const content = picture ? guard([picture], () => drawn(picture, u, blockSize)) : blank;
  return html`<figure class="picture">${content}</figure>`;
}
