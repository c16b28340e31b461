// A peer lives as long as its suite. Each of its processes, so each MPI rank too, waits for requests on
// a socket of its own, and so sleeps while the others are timed.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Check, Contestant } from "../measure/contestant.js";
import type { Settings } from "../settings.js";

export interface Request<Work> {
  readonly action: "run" | "check" | "drop";
  readonly work: Work;
}

export interface Launch {
  /** The socket's path is added as the last argument. */
  readonly command: readonly string[];
  readonly processes?: number;
  readonly env?: NodeJS.ProcessEnv;
}

const PATIENCE_SECONDS: number = 120;
const running: Set<Peer> = new Set();
let started: number = 0;

export class Peer {
  /** What it wrote to standard error. */
  messages: string = "";
  private readonly sockets: Socket[] = [];
  private readonly answers: AsyncIterator<string>[] = [];
  private readonly ended: Promise<unknown>;

  private constructor(private readonly child: ChildProcess) {
    const record = (text: unknown): void => {
      this.messages += text;
    };
    child.stderr?.on("data", record);
    this.ended = once(child, "close").catch(record);
    running.add(this);
  }

  /** Undefined, with a message, if it does not start. */
  static async start(
    name: string,
    { command, processes = 1, env }: Launch,
    { scratch }: Settings,
  ): Promise<Peer | undefined> {
    const path = join(scratch, `${process.pid}-${started++}`);
    const server = createServer().listen(path);
    await once(server, "listening");
    const [program, ...args] = [...command, path];
    const peer = new Peer(spawn(program, args, { env, stdio: ["ignore", "ignore", "pipe"] }));
    const connected = new Promise<void>((resolve) =>
      server.on("connection", (socket) => {
        if (peer.add(socket) === processes) resolve();
      }),
    );
    try {
      await peer.unlessEnded(connected);
      return peer;
    } catch (error) {
      console.error(`${name} is left out: ${error}`);
      return undefined;
    } finally {
      server.close();
    }
  }

  static async stopAll(): Promise<void> {
    await Promise.all([...running].map((peer) => peer.stop()));
  }

  /** The seconds of the slowest process. After `patience` seconds the peer is ended. */
  async run(work: object, patience?: number): Promise<number> {
    const answers = await this.ask<{ seconds: number }>({ action: "run", work }, patience);
    return Math.max(...answers.map(({ seconds }) => seconds));
  }

  /** @param setting - Stands before the peer's own detail. */
  contestant(name: string, work: object, limit: number, setting?: string): Contestant {
    return {
      name,
      run: () => this.run(work),
      check: async () => {
        const answers = await this.ask<Check>({ action: "check", work });
        const answer = answers.find(({ traffic }) => traffic) ?? answers[0];
        const detail = [setting, answer.detail].filter(Boolean).join(", ");
        return { ...answer, error: answer.error ?? Number.NaN, limit, detail };
      },
      close: () => this.drop(work),
    };
  }

  async drop(work: object): Promise<void> {
    await this.ask({ action: "drop", work });
  }

  async stop(): Promise<void> {
    running.delete(this);
    for (const socket of this.sockets) socket.end();
    await this.unlessEnded(this.ended).catch(() => {});
  }

  private add(socket: Socket): number {
    // The end of the process reports the failure, with its cause.
    socket.on("error", () => {});
    this.answers.push(createInterface(socket)[Symbol.asyncIterator]());
    return this.sockets.push(socket);
  }

  private ask<Answer>(request: Request<object>, patience?: number): Promise<Answer[]> {
    for (const socket of this.sockets) socket.write(`${JSON.stringify(request)}\n`);
    const answers = this.answers.map(async (lines): Promise<Answer> => {
      const { done, value } = await lines.next();
      return done ? this.failure() : JSON.parse(value);
    });
    return this.unlessEnded(Promise.all(answers), patience);
  }

  private async failure(): Promise<never> {
    await this.ended;
    throw new Error(this.messages.trim() || "it ended, or took too long");
  }

  private async unlessEnded<T>(
    awaited: Promise<T>,
    patience: number = PATIENCE_SECONDS,
  ): Promise<T> {
    const timer = setTimeout(() => this.child.kill(), 1000 * patience);
    try {
      return await Promise.race([awaited, this.failure()]);
    } finally {
      clearTimeout(timer);
    }
  }
}
