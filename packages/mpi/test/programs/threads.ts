import { availableParallelism } from "node:os";
import { world } from "@orthoblock/mpi";
import { intFrom, loadLibrary } from "../../src/transport/library.js";
import { report } from "./support.js";

const SINGLE = 0;
const own = process.env.START_SINGLE ? loadLibrary() : undefined;
if (own) intFrom(own, "Init_thread", null, null, SINGLE);
const ranks = world();
report(ranks, { size: ranks.size, threads: ranks.threads, affinity: availableParallelism() });
own?.call("Finalize");
