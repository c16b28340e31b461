import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Spares } from "../src/spares.js";

const MIB = 2 ** 20;
const addon = { prepare: (answer) => answer.fill(16), discard: vi.fn() };

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  addon.discard.mockClear();
});

it("uses the smallest spare that serves again, unless it is far too large", () => {
  const spares = new Spares(addon);
  const [large, small] = [3000, 2000].map((bytes) => spares.take(bytes, "an array"));
  expect([small.byteOffset, small.byteLength]).toEqual([16, 2000]);
  for (const array of [large, small]) spares.give(array);
  expect(spares.take(1900, "an array")).toBe(small);
  expect(spares.take(1000, "an array")).not.toBe(large);
});

it("holds little more than the largest problem while sizes grow", () => {
  const spares = new Spares(addon);
  for (let size = 10; size <= 200; size += 10) spares.give(spares.take(size * MIB, "an array"));
  expect(spares.idleBytes).toBeLessThanOrEqual((1.25 * 200 + 32) * MIB);
  expect(addon.discard.mock.calls.length).toBeGreaterThanOrEqual(18);
});

it("gives idle pages back after a second, and none that are in use", () => {
  const spares = new Spares(addon);
  const [, idle] = [1, 2].map((size) => spares.take(size * MIB, "an array"));
  spares.give(idle);
  vi.advanceTimersByTime(1000);
  expect(addon.discard.mock.calls.map(([array]) => array === idle)).toEqual([true]);
  expect(spares.idleBytes).toBe(0);
});
