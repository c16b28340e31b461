import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, watch } from "node:fs";
import { gzipSync } from "node:zlib";
import { beforeEach, describe, expect, it } from "vitest";
import { matrixMarket, useCommand } from "./command.js";

const command = useCommand();
const good = matrixMarket([
  [1, 1, 0],
  [1, 1, 1],
  [0, 1, 1],
]);

describe("bad input gets one line that names the cause, and status 2", () => {
  beforeEach(() => {
    command.write("A.mtx", good);
    command.write(
      "nan.mtx",
      matrixMarket([
        [1, 2],
        ["NaN", 4],
      ]),
    );
    command.write("tall.mtx", matrixMarket([[1], [2]]));
    command.write("short.mtx", good.slice(0, -4));
    command.write("short.mtx.gz", gzipSync(good).subarray(0, 40));
    command.write(
      "huge.mtx",
      "%%MatrixMarket matrix coordinate real general\n1000000 1000000 1\n1 1 1\n",
    );
  });

  it.each([
    ["qr nan.mtx --json", /nan.mtx: line 4: .*finite/],
    ["qr missing.mtx", /missing.mtx: .*(no such|not exist|not found)/],
    ["info .", /folder/],
    ["qr short.mtx", /short.mtx: truncated after.* 7 /],
    ["info short.mtx.gz", /short.mtx.gz: .*(truncated|ends)/],
    ["lstsq A.mtx --rhs tall.mtx", /tall.mtx is 2×1, but .* 3 entries/],
    ["solve tall.mtx", /square.*2×1|2×1.*square/],
    ["solve A.mtx --preconditioner ilu0", /pivot.*row 2|row 2.*pivot/],
    ["qr huge.mtx", /7.28 TiB/],
    ["info gallery:gaussian:rows=1e9,cols=1000", /not enough memory.*7.28 TiB/],
    ["info gallery:hilbret", /did you mean "hilbert"/],
    ["qr missing.mtx --muscle hoseqr", /did you mean "houseqr"/],
    ["qr A.mtx --block-size 0", /--block-size.*at least 1/],
    ["qr gallery:gaussian --seed 5e9", /seed.*4294967295/],
    ["qr A.mtx --skelton bcgs", /unknown option '--skelton'.*--skeleton/],
    ["qr", /missing required argument 'FILE'/],
    ["sovle A.mtx", /unknown command 'sovle'.*solve/],
  ])("%s", (line, cause) => expect(command.refusal(line)).toMatch(cause));
});

describe("outputs", () => {
  const older = () => readFileSync(command.path("Q.npy"), "utf8");
  beforeEach(() => command.write("Q.npy", "older"));

  it.each([
    ["--r R.txt", "unknown extension"],
    ["--r nowhere/R.npy", "folder does not exist"],
    ["--r ./Q.npy", "two outputs"],
  ])("are checked before the input is read: %s", (flag, cause) => {
    expect(command.refusal(`qr missing.mtx --q Q.npy ${flag}`)).toContain(cause);
    expect([command.files(), older()]).toEqual([["Q.npy"], "older"]);
  });

  it("stay as they were if the work fails", () => {
    command.write("X.mtx", matrixMarket([[1.5e308], [1.5e308]]));
    expect(command.refusal("qr X.mtx --q Q.npy --r R.npy")).toContain("too large");
    expect([command.files(), older()]).toEqual([["Q.npy", "X.mtx"], "older"]);
  });

  it("stay as they were if the command is interrupted while it writes", async () => {
    const watcher = watch(command.path("."));
    const words = "qr gallery:gaussian:rows=100000,cols=10 --q Q.mtx.gz --r Q.npy".split(" ");
    const child = spawn(process.execPath, [command.script(), ...words], { cwd: command.path(".") });
    await once(watcher, "change");
    watcher.close();
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect([command.files(), older()]).toEqual([["Q.npy"], "older"]);
  });

  it("may go to a reader that has left", async () => {
    const child = spawn(process.execPath, [command.script(), "methods"]);
    child.stdout.destroy();
    const messages = child.stderr.toArray();
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(await messages).toEqual([]);
  });
});
