// Two hosts on this machine: network namespaces, joined by a wire that delays every packet.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { peerFile } from "../paths.js";
import { Peer } from "../peers/peer.js";
import type { Settings } from "../settings.js";
import { type Site, UNBOUND } from "./launch.js";

/** Inside the two namespaces only; they have no route to anywhere else. */
const SUBNET: string = "10.77.0";
/** Large packets, because the wire pays for each. */
const MTU: number = 65_000;
const WIRE: string = peerFile("wire.py");

export function canLink(): boolean {
  const has = (tool: string): boolean => spawnSync("sh", ["-c", `command -v ${tool}`]).status === 0;
  return process.getuid?.() === 0 && ["ip", "chrt", "unshare", "mpirun"].every(has);
}

function ip(...args: string[]): void {
  execFileSync("ip", args);
}

/** Open MPI starts its daemon on another host through this, in place of ssh. */
function writeAgent(folder: string, far: string): string {
  const path = join(folder, "enter");
  const script = `#!/bin/sh\nshift\nexec ip netns exec ${far} unshare --uts sh -c "hostname far; $*"\n`;
  writeFileSync(path, script, { mode: 0o755 });
  return path;
}

/** Runs `work` with two hosts that are `delay` milliseconds apart in each direction. It needs root, and stops all peers. */
export async function withLink<T>(
  delay: number,
  { scratch, python }: Settings,
  work: (site: Site) => Promise<T>,
): Promise<T> {
  const hosts = ["near", "far"].map((end) => `orthoblock-${process.pid}-${end}`);
  const [near, far] = hosts;
  let wire: ChildProcess | undefined;
  function remove(): void {
    wire?.kill();
    for (const host of hosts) spawnSync("ip", ["netns", "delete", host]);
  }
  // Namespaces outlive their process.
  function interrupt(): void {
    remove();
    process.exit(1);
  }
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    for (const host of hosts) ip("netns", "add", host);
    // The ranks spin while they wait, and must not keep the wire from a core.
    const command = ["netns", "exec", near, "chrt", "--fifo", "1", python, WIRE, `${delay}`];
    const started = spawn("ip", command, { stdio: ["pipe", "pipe", "inherit"] });
    wire = started;
    await Promise.race([once(started.stdout, "data"), once(started, "exit")]);
    ip("-n", near, "link", "set", "end2", "netns", far);
    for (const [k, host] of hosts.entries()) {
      const end = `end${k + 1}`;
      ip("-n", host, "address", "add", `${SUBNET}.${k + 1}/24`, "dev", end);
      ip("-n", host, "link", "set", end, "mtu", `${MTU}`, "up");
      ip("-n", host, "link", "set", "lo", "up");
    }
    const settings = {
      plm_rsh_agent: writeAgent(scratch, far),
      pml: "ob1",
      btl: "tcp,self",
      btl_tcp_if_include: `${SUBNET}.0/24`,
      oob_tcp_if_include: `${SUBNET}.0/24`,
    };
    const flags = Object.entries(settings).flatMap((setting) => ["--mca", ...setting]);
    return await work({
      prefix: ["ip", "netns", "exec", near],
      flags: [...UNBOUND.flags, ...flags, "-H", `${SUBNET}.1,${SUBNET}.2`],
    });
  } finally {
    await Peer.stopAll();
    remove();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
