// The worker's entry. It is never interrupted: the page cancels a job by ending the worker.
import { OrthoblockError } from "@orthoblock/core";
import type { Reply } from "./api.js";
import { type Jobs, jobs } from "./catalogue.js";

const reply = (message: Reply<unknown>): void => postMessage(message);

addEventListener(
  "message",
  async ({ data }: MessageEvent<{ name: keyof Jobs; request: never }>) => {
    try {
      for await (const step of jobs[data.name](data.request)) reply({ status: "running", ...step });
      reply({ status: "done" });
    } catch (error) {
      const message = error instanceof OrthoblockError ? error.message : `unexpected ${error}`;
      reply({ status: "failed", message });
    }
  },
);
