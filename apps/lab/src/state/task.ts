import type { Reply } from "../jobs/api.js";
import type { Jobs, RequestOf, ValueOf } from "../jobs/catalogue.js";

/** The bundle of jobs/worker.ts, which the build puts here. */
declare const WORKER_SOURCE: string;

const WORKER_URL: string = URL.createObjectURL(
  new Blob([WORKER_SOURCE], { type: "text/javascript" }),
);

/** How far a task has come. */
export interface Progress {
  readonly status: "running" | "done" | "stopped" | "failed";
  readonly share: number;
  /** Why it failed. */
  readonly message: string;
}

/** The latest run of one job, in a worker of its own. */
export class Task<Name extends keyof Jobs> implements Progress {
  status: Progress["status"] = "done";
  share: number = 0;
  message: string = "";
  /** A new array for each run. */
  values: ValueOf<Name>[] = [];
  private request?: RequestOf<Name>;
  private worker?: Worker;

  constructor(
    private readonly name: Name,
    private readonly onChange: () => void,
  ) {}

  start(request: RequestOf<Name>): void {
    this.stop();
    this.request = request;
    this.status = "running";
    this.share = 0;
    this.values = [];
    this.worker ??= this.newWorker();
    this.worker.postMessage({ name: this.name, request });
    this.onChange();
  }

  /** Keeps the values so far. */
  stop(): void {
    if (this.status !== "running") return;
    this.endWorker();
    this.status = "stopped";
    this.onChange();
  }

  restartIfStopped(): void {
    if (this.status === "stopped" && this.request) this.start(this.request);
  }

  private newWorker(): Worker {
    const worker = new Worker(WORKER_URL);
    worker.onmessage = ({ data }: MessageEvent<Reply<ValueOf<Name>>>): void => this.receive(data);
    worker.onerror = ({ message }: ErrorEvent): void => {
      this.endWorker();
      this.receive({ status: "failed", message: message || "the browser did not start a worker" });
    };
    return worker;
  }

  private endWorker(): void {
    if (!this.worker) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = undefined;
  }

  private receive(reply: Reply<ValueOf<Name>>): void {
    this.status = reply.status;
    if (reply.status === "failed") this.message = reply.message;
    if (reply.status === "running") {
      this.values.push(reply.value);
      this.share = reply.share;
    }
    this.onChange();
  }
}
