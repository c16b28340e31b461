import { describe, expect, it, vi } from "vitest";
import { race } from "../src/measure/race.js";
import { median, spread } from "../src/measure/statistics.js";

/** Reports the given times in turn, and takes none. */
function scripted(name, times, log = [], error = 0) {
  const left = [...times];
  return {
    name,
    run() {
      log.push(name);
      return left.shift();
    },
    check: () => ({ error, limit: 1e-12 }),
  };
}

describe("statistics", () => {
  it("takes the median of odd and even counts, by value", () => {
    expect(median([10, 9, 100])).toBe(10);
    expect(median([4, 1, 3, 2])).toBe(2.5);
  });

  it("gives half the range over the median", () => {
    expect(spread([9, 10, 13])).toBeCloseTo(0.2);
  });
});

describe("race", () => {
  it("interleaves the contestants and drops their warm-ups", async () => {
    const log = [];
    const contestants = {
      a: scripted("a", [1, 0.1, 0.2], log),
      b: scripted("b", [1, 0.3, 0.4], log),
    };
    const { a, b } = await race(contestants, { repeats: 2 });
    expect(log.join("")).toBe("ababab");
    expect([a.values, b.values]).toEqual([
      [0.1, 0.2],
      [0.3, 0.4],
    ]);
    expect(a.fault).toBeUndefined();
  });

  it("gives a slow contestant few runs", async () => {
    const { slow } = await race({ slow: scripted("slow", [5, 4, 4, 4, 4]) }, { repeats: 5 });
    expect(slow.values).toEqual([5, 4]);
  });

  it("marks wrong, failing and missing contestants, and goes on with the others", async () => {
    const complaint = vi.spyOn(console, "error").mockImplementation(() => {});
    const close = vi.fn();
    const entries = await race(
      {
        inexact: scripted("inexact", [1, 1], [], 1e-6),
        notANumber: scripted("NaN", [1, 1], [], Number.NaN),
        failing: { name: "failing", run: () => Promise.reject(new Error("no memory")), close },
        missing: { name: "missing" },
        sound: scripted("sound", [1, 1]),
      },
      { repeats: 1 },
    );
    expect(Object.values(entries).map(({ fault }) => fault)).toEqual([
      ...["wrong answer", "wrong answer", "failed", "unavailable"],
      undefined,
    ]);
    expect(close).toHaveBeenCalledOnce();
    expect(complaint).toHaveBeenCalledWith(expect.stringContaining("no memory"));
    complaint.mockRestore();
  });
});
