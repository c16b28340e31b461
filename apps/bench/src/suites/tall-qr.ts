import { loadTall, tall } from "../inputs/matrices.js";
import type { Contestant } from "../measure/contestant.js";
import { race } from "../measure/race.js";
import { qrRoofline } from "../measure/roofline.js";
import { ourQr } from "../ours/qr.js";
import { scipyQr } from "../peers/scipy.js";
import type { Settings } from "../settings.js";
import type { Rows } from "./suite.js";

interface Case {
  readonly shape: readonly [rows: number, cols: number, kappa: number];
  /** Over LAPACK, but for `cholqr2`, which is native over OpenBLAS, and `roofline`. */
  readonly aims: Partial<Record<"native" | "cholqr2" | "wasm" | "tsqr" | "roofline", number>>;
}

export const QR_CASES: readonly Case[] = [
  { shape: [1e6, 8, 1e6], aims: { native: 4, cholqr2: 2, wasm: 2.5 } },
  { shape: [1e6, 32, 1e6], aims: { native: 10, cholqr2: 2, wasm: 2.5, tsqr: 1, roofline: 0.7 } },
  { shape: [2e5, 128, 1e6], aims: { native: 10, cholqr2: 1.3, wasm: 2.5 } },
  { shape: [1e4, 500, 1e6], aims: { native: 2.5, cholqr2: 1.1 } },
  { shape: [1e6, 32, 1e14], aims: { native: 6, wasm: 2 } },
];

export async function* tallQr(settings: Settings): Rows {
  const { threads, limits } = settings;
  for (const { shape, aims } of QR_CASES) {
    const matrix = tall(...shape, settings);
    const [X, work] = [loadTall(matrix), matrix.title];
    const onWasm = { backend: "wasm", threads } as const;
    const { native, lapack, wasm, cholqr2, tsqr } = await race(
      {
        native: ourQr("auto", X, { backend: "native", threads }),
        lapack: await scipyQr("householder", matrix, settings),
        wasm: ourQr("auto", X, onWasm),
        ...(aims.cholqr2 && { cholqr2: await scipyQr("cholqr2", matrix, settings) }),
        ...(aims.tsqr && { tsqr: ourQr("tsqr", X, { ...onWasm, muscle: "tsqr" }) }),
      } as Record<string, Contestant>,
      settings,
    );
    yield { table: "native-qr", work, ours: native, other: lapack, aim: aims.native };
    if (cholqr2)
      yield { table: "native-qr", work, ours: native, other: cholqr2, aim: aims.cholqr2 };
    yield { table: "wasm-qr", work, ours: wasm, other: lapack, aim: aims.wasm };
    if (tsqr) yield { table: "wasm-qr", work, ours: tsqr, other: lapack, aim: aims.tsqr };
    yield {
      table: "roofline",
      work: `qr, ${work}`,
      ours: native,
      other: qrRoofline(X.rows, X.cols, limits),
      ratio: "share",
      aim: aims.roofline,
    };
  }
}
