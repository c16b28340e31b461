import { expect, it } from "vitest";
import { cpuQuota } from "../src/cores.js";

const V2 = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
const v1 = (root: string) =>
  `37 36 0:33 ${root} /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n` +
  `39 36 0:35 ${root} /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n`;

const quotaOf = (mounts: string, groups: string, files: Record<string, string>) =>
  cpuQuota(
    (path) =>
      ({ "/proc/self/mountinfo": mounts, "/proc/self/cgroup": groups })[path] ??
      files[path.replace("/sys/fs/cgroup/", "")],
  );

it("reads the quota of a container under version 2", () => {
  expect(quotaOf(V2, "0::/\n", { "cpu.max": "150000 100000\n" })).toBe(1.5);
});

it("takes the least quota of the group and those above it", () => {
  const files = {
    "pods/cpu.max": "800000 100000\n",
    "pods/a:b/cpu.max": "100000 50000\n",
    "pods/a:b/task/cpu.max": "max 100000\n",
    "other/cpu.max": "1000 100000\n",
  };
  expect(quotaOf(V2, "0::/pods/a:b/task\n", files)).toBe(2);
});

it.each([
  ["the whole tree", "/", "cpu,cpuacct/docker/my job"],
  ["only its own group", "/docker/my\\040job", "cpu,cpuacct"],
])("reads version 1 where a process sees %s", (_, root, folder) => {
  const groups = "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/my job\n0::/\n";
  const files = {
    [`${folder}/cpu.cfs_quota_us`]: "300000\n",
    [`${folder}/cpu.cfs_period_us`]: "100000\n",
  };
  expect(quotaOf(v1(root), groups, files)).toBe(3);
});

it("finds no quota where none is set, or nothing can be read", () => {
  const unset = {
    "cpu,cpuacct/cpu.cfs_quota_us": "-1\n",
    "cpu,cpuacct/cpu.cfs_period_us": "100000\n",
  };
  expect(quotaOf(v1("/"), "4:cpu,cpuacct:/\n", unset)).toBe(Number.POSITIVE_INFINITY);
  expect(cpuQuota(() => undefined)).toBe(Number.POSITIVE_INFINITY);
});
