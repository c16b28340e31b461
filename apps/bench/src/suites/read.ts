import { type MarketForm, marketFile } from "../inputs/market-files.js";
import { race } from "../measure/race.js";
import { footprint, probed } from "../ours/probe.js";
import { ourRead } from "../ours/read.js";
import { startMmread } from "../peers/scipy.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

const FORMS: readonly Omit<MarketForm, "entries">[] = [
  { layout: "sparse", digits: 17 },
  { layout: "sparse", digits: 4 },
  { layout: "gzipped", digits: 17 },
  { layout: "dense", digits: 17 },
];
/** Ten times as many make a file of a gigabyte. */
const ENTRIES: number = 3e6;

export async function* read(settings: Settings): Rows {
  const entries = settings.quick ? 40_000 : ENTRIES;
  const mmread = await startMmread(settings);
  for (const form of FORMS) {
    const source = marketFile({ ...form, entries });
    const pair = await race({ ours: ourRead(source), other: mmread(source) }, settings);
    yield { table: "read", work: source.title, ...pair, ratio: "time", aim: 3 };
  }
  const [tenth, whole] = [1, 10].map((k) => marketFile({ ...FORMS[0], entries: k * entries }));
  // This run also brings the file into the page cache.
  const large = await footprint("readMatrix", { kind: "read", source: whole });
  const pair = {
    ours: probed("readMatrix", { kind: "read", source: whole }),
    other: probed("a tenth of the entries", { kind: "read", source: tenth }),
  };
  const row = { table: "read", work: whole.title } as const;
  yield { ...row, ...(await race(pair, settings)), ratio: "time", aim: 12 };
  yield { ...row, ours: large.memory, other: large.base("its result"), ratio: "memory", aim: 2 };
}
