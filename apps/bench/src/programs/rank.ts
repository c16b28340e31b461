// The program of each of our MPI ranks. It speaks the peers' protocol.
import { connect, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { type Part, partOf } from "../cluster/rank-parts.js";
import { settle } from "../measure/clock.js";
import type { Check } from "../measure/contestant.js";
import type { RankWork } from "../ours/ranks.js";
import type { Request } from "../peers/peer.js";

const parts: Map<string, Part> = new Map();

function answer({ action, work }: Request<RankWork>): { seconds?: number } | Partial<Check> {
  const key = JSON.stringify(work);
  if (action === "drop") {
    parts.get(key)?.close?.();
    parts.delete(key);
    return {};
  }
  const part = parts.get(key) ?? partOf(work);
  parts.set(key, part);
  return action === "run" ? { seconds: part.run() } : part.check();
}

const socket: Socket = connect(process.argv[2]);
for await (const line of createInterface(socket)) {
  const reply = answer(JSON.parse(line));
  await settle();
  socket.write(`${JSON.stringify(reply)}\n`);
}
