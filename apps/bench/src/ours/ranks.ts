import type { SolveOptions } from "orthoblock";
import { onRanks, ranksTitle, type Site, UNBOUND } from "../cluster/launch.js";
import type { Tall } from "../inputs/matrices.js";
import type { Task } from "../inputs/tasks.js";
import type { Contestant } from "../measure/contestant.js";
import { programFile } from "../paths.js";
import { Peer } from "../peers/peer.js";
import type { Settings } from "../settings.js";
import { QR_LIMIT } from "./qr.js";

export type RankWork =
  | {
      readonly kind: "solve";
      readonly task: Task;
      readonly options: SolveOptions;
      readonly ghostDepth?: number;
    }
  | { readonly kind: "qr"; readonly matrix: Tall }
  /** Of one number; and of `MESSAGE_WORDS` numbers each way between two ranks. */
  | { readonly kind: "reduction" | "exchange" };

export const MESSAGE_WORDS: number = 2 ** 15;

/** The library on ranks of one thread each. */
export async function startRanks(
  ranks: number,
  settings: Settings,
  site: Site = UNBOUND,
): Promise<(name: string, work: RankWork) => Contestant> {
  const launch = onRanks(ranks, [process.execPath, programFile("rank")], site);
  const peer = await Peer.start(`orthoblock on ${ranksTitle(ranks)}`, launch, settings);
  return (name, work) =>
    peer?.contestant(name, work, work.kind === "solve" ? work.task.limit : QR_LIMIT) ?? { name };
}
