import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { formatBytes, Random } from "@orthoblock/core";
import { cached } from "./cache.js";

export interface MarketFile {
  readonly file: string;
  /** The sum of `checksumTerm` over the entries. */
  readonly checksum: number;
  readonly title: string;
}

export interface MarketForm {
  readonly entries: number;
  readonly digits: number;
  readonly layout: "sparse" | "gzipped" | "dense";
}

const DENSE_COLUMNS: number = 16;
/** A column's entries lie this far below the diagonal, cyclically: a 7-point stencil's distances. */
const OFFSETS: readonly number[] = [0, 2450, 2499, 2500, 2501, 2550, 5000];
/** Formatting every value afresh would take longer than all the timed reads. */
const DISTINCT_VALUES: number = 100_003;
const LINES_AT_ONCE: number = 100_000;

/** Depends on the entry's place too, so that a misplaced value shows. */
export function checksumTerm(row: number, col: number, value: number): number {
  return (1 + row + 2 * col) * Math.abs(value);
}

/** Lists the entries by columns, as SuiteSparse's files do, and returns their checksum. */
function write(file: string, { entries, digits, layout }: MarketForm): number {
  const dense = layout === "dense";
  const rows = Math.round(entries / (dense ? DENSE_COLUMNS : OFFSETS.length));
  const [cols, height] = dense ? [DENSE_COLUMNS, rows] : [rows, OFFSETS.length];
  const random = new Random(0);
  const texts = Array.from({ length: Math.min(DISTINCT_VALUES, entries) }, (_, k) =>
    (random.uniform(k) - 0.5).toPrecision(digits),
  );
  const values = texts.map(Number);
  let text = dense
    ? `%%MatrixMarket matrix array real general\n${rows} ${cols}\n`
    : `%%MatrixMarket matrix coordinate real general\n${rows} ${cols} ${cols * height}\n`;
  let checksum = 0;
  for (let k = 0; k < cols * height; k++) {
    const [col, pick] = [Math.floor(k / height), k % texts.length];
    const row = dense ? k % height : (col + OFFSETS[k % height]) % rows;
    checksum += checksumTerm(row, col, values[pick]);
    text += dense ? `${texts[pick]}\n` : `${row + 1} ${col + 1} ${texts[pick]}\n`;
    if (k % LINES_AT_ONCE > 0) continue;
    appendFileSync(file, text);
    text = "";
  }
  appendFileSync(file, text);
  if (layout === "gzipped") writeFileSync(file, gzipSync(readFileSync(file), { level: 1 }));
  return checksum;
}

export function marketFile(form: MarketForm): MarketFile {
  const { entries, digits, layout } = form;
  const name = layout === "gzipped" ? "A.mtx.gz" : "A.mtx";
  const folder = cached(["market", layout, entries, digits], (draft) =>
    writeFileSync(join(draft, "checksum"), `${write(join(draft, name), form)}`),
  );
  const file = join(folder, name);
  return {
    file,
    checksum: Number(readFileSync(join(folder, "checksum"), "utf8")),
    title: `${layout} .mtx, ${digits} digits, ${formatBytes(statSync(file).size)}`,
  };
}
