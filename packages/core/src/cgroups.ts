// Linux's control groups, by which containers and job schedulers limit a process.
import type { ReadText } from "./host.js";

function rowsOf(text: string | undefined, separator: string): string[][] {
  return text?.split("\n").map((line) => line.split(separator)) ?? [];
}

/** The table of mounts writes a blank or a backslash in octal. */
function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8)));
}

/**
 * The folders of this process's group and of the groups above it, whose limits bind it too.
 * A machine may mount both versions, so both are searched.
 */
export function cgroupFolders(controller: "cpu" | "memory", read: ReadText): string[] {
  const groups = rowsOf(read("/proc/self/cgroup"), ":");
  return rowsOf(read("/proc/self/mountinfo"), " ").flatMap((mount) => {
    const [type, , options] = mount.slice(mount.indexOf("-") + 1);
    const isVersion1 = type === "cgroup" && options.split(",").includes(controller);
    if (!isVersion1 && type !== "cgroup2") return [];
    // The one group of version 2 has an empty list of controllers.
    const group = groups.find((row) => row[1]?.split(",").includes(isVersion1 ? controller : ""));
    if (!group) return [];
    const [root, point] = [unescaped(mount[3]).replace(/\/$/, ""), unescaped(mount[4])];
    const path = `${group.slice(2).join(":")}/`;
    // A container mounts only its own part of the tree.
    const names = path.startsWith(`${root}/`) ? path.slice(root.length).split("/") : [];
    const folders = [point];
    for (const name of names) if (name) folders.push(`${folders.at(-1)}/${name}`);
    return folders;
  });
}
