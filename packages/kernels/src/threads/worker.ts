// A worker's whole life. The build embeds this file as text.
import { workerData } from "node:worker_threads";
import { instantiate, STACK_BYTES } from "../kernels.js";
import { awaitChange, Control, claim, offersWork, type WorkerSetup } from "./protocol.js";

function refuse(): never {
  throw new Error("only the calling thread has memory and threads to give");
}

function serve({ module, memory, control, thread }: WorkerSetup): never {
  const kernels = instantiate(module, memory, {
    allocateBytes: refuse,
    free: refuse,
    shareChunks: refuse,
  });
  let pages = 0;
  for (;;) {
    const chunk = claim(control, thread);
    if (chunk < 0) {
      const seen = Atomics.load(control, Control.Ticket);
      if (!offersWork(seen, thread)) awaitChange(control, Control.Ticket, seen, Infinity);
      continue;
    }
    try {
      // Growing by nothing makes this thread see what the caller has added.
      if (pages < Atomics.load(control, Control.Pages)) pages = memory.grow(0);
      kernels.__stack_pointer.value = Atomics.load(control, Control.Stacks) + thread * STACK_BYTES;
      kernels.runChunk(Atomics.load(control, Control.Job), chunk, thread);
    } catch {
      Atomics.store(control, Control.Failed, 1);
    }
    Atomics.add(control, Control.ByWorkers, 1);
    if (Atomics.sub(control, Control.Unfinished, 1) === 1)
      Atomics.notify(control, Control.Unfinished);
  }
}

serve(workerData as WorkerSetup);
