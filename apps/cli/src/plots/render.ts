// The libraries here take long to load, so only a command that draws loads them.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError } from "@orthoblock/core";
import type { Spec } from "@orthoblock/stability";
import type { TopLevelSpec } from "vega-lite";

/** Pixels for each unit of the SVG: two, unless the image would pass the limit. */
const SHARPNESS: number = 2;
const MOST_PIXELS: number = 6e7;

let rasterizerLoaded: Promise<void> | undefined;

function packageFile(specifier: string): Uint8Array<ArrayBuffer> {
  return readFileSync(createRequire(import.meta.url).resolve(specifier));
}

export async function toSvg(spec: Spec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const compiled = compile(spec as unknown as TopLevelSpec).spec;
  const view = new vega.View(vega.parse(compiled), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

/** The rasterizer is WebAssembly and the font comes with it, so the image is the same everywhere. */
export async function toPng(svg: string): Promise<Uint8Array> {
  const [width, height] = (/width="(\d+)" height="(\d+)"/.exec(svg) ?? []).slice(1).map(Number);
  const zoom = Math.min(SHARPNESS, Math.sqrt(MOST_PIXELS / (width * height)));
  if (zoom < 1) throw new InputError(`a ${width}×${height} figure is too large for PNG; use .svg`);
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  rasterizerLoaded ??= initWasm(packageFile("@resvg/resvg-wasm/index_bg.wasm"));
  await rasterizerLoaded;
  const drawing = new Resvg(svg, {
    font: { fontBuffers: [packageFile("dejavu-fonts-ttf/ttf/DejaVuSans.ttf")] },
    fitTo: { mode: "zoom", value: zoom },
  });
  const image = drawing.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    drawing.free();
  }
}
