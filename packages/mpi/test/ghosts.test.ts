import { describeWithMpi } from "test-support";
import { beforeAll, describe, expect, test } from "vitest";
import { reports } from "./support.js";

describeWithMpi("on 4 ranks", () => {
  let all: ReturnType<typeof reports>;
  beforeAll(() => {
    all = reports("ghosts", 4);
  }, 300_000);
  const expectKernel = (name: string, exchanges: number) => {
    expect(Math.max(...all.map((report) => report[name].exchanges))).toBe(exchanges);
    expect(all[0][name].collectives).toBe(0);
    expect(all[0][name].error).toBeLessThan(1e-13);
  };

  describe("the powers kernel gives the vectors of single products", () => {
    test("after one exchange", () => expectKernel("plain", 1));
    test("after one exchange for each five, if the ghosts are five deep", () =>
      expectKernel("long", 3));
    test("if the ghosts lie beyond the next rank", () => expectKernel("farNeighbours", 1));
    test("on a scattered pattern, with an empty rank", () => expectKernel("scattered", 1));
    test("with more exchanges, where a rank would copy most of A", () =>
      expectKernel("crowded", 4));
    test("where each neighbour's 10,500 ghosts travel in two pieces", () => {
      expectKernel("longMessages", 2);
      expect(all[0].longMessages.sends).toBe(2 * 3 * 2);
    });
    test("with Jacobi after one exchange", () => expectKernel("jacobi", 1));
  });

  test("Yamazaki et al., CA-GMRES on multiple GPUs: the ordering decides the number of ghosts", () => {
    const [natural, shuffled, rcm] = all[1].ghosts;
    expect(natural).toEqual([120, 240, 360, 480, 600]);
    expect(shuffled[0]).toBeGreaterThan(1500);
    expect(rcm).toHaveLength(5);
    for (const [k, count] of rcm.entries()) expect(count).toBeLessThanOrEqual(150 * (k + 1));
  });

  describe("Boman et al., domain decomposition preconditioners: (AM⁻¹)³v from three levels of ghosts", () => {
    test("needs no further exchange with underlap 3", () => expectKernel("underlap3", 1));
    test("is wrong with underlap 2 or block Jacobi", () => {
      expect(all[0].forcedUnderlap2.error).toBeGreaterThan(1e-6);
      expect(all[0].forcedBlockJacobi.error).toBeGreaterThan(1e-6);
    });
    test("so those exchange more often", () => {
      expectKernel("underlap2", 2);
      expectKernel("blockJacobi", 3);
    });
  });
});
