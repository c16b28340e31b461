import { parseMatrix, parseMatrixFile } from "@orthoblock/io";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { mtx, refusal, rowsOf } from "./support.js";

function read(content: string | Uint8Array, options = {}) {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  const file = parseMatrixFile(Buffer.from(content), { name: "f", onWarning, ...options });
  return { flat: rowsOf(file.matrix).join(" / "), names: file.columnNames?.join(), warnings };
}

it.each([
  ["smoker,age\nTrue,20\nFalse,30\n", "1,20 / 0,30", "smoker,age"],
  ["age;smoker\n20,5;WAHR\n30;FALSCH\n", "20.5,1 / 30,0", "age,smoker"],
  ["TRUE 20\nFALSE 30\n", "1,20 / 0,30", undefined],
  ["a,b\ntrue,false\nfalse,false\n", "1,0 / 0,0", "a,b"],
  ["true,false\nfalse,false\n", "1,0 / 0,0", undefined],
  ["who,a\nAnn,True\nBo,False\n", "1 / 0", "a"],
  ["true,predicted\n5,6\n7,8\n", "5,6 / 7,8", "true,predicted"],
  ["predicted,true\n5,6\n7,8\n", "5,6 / 7,8", "predicted,true"],
  [",False,True\nFalse,5,6\nTrue,7,8\n", "5,6 / 7,8", "False,True"],
  ['"ok" "x"\n"1" TRUE 5\n"2" FALSE 6\n', "1,5 / 0,6", "ok,x"],
])("booleans are 1 and 0, unless they are names: %j", (text, flat, names) => {
  expect(read(text)).toMatchObject({ flat, names });
});

describe("a table", () => {
  it.each([
    ["x,y\n1,2\n# note\n\n3,4\n"],
    ["region,x\nnorth,1\nsouth,2\n", 'column 1 ("region"), taken for row names such as "north"'],
    ["2024-05-01,1\n2024-05-02,2\n", 'column 1, taken for row names such as "2024-05-01"'],
    [",x\n0,5\n1,6\n", 'column 1, taken for row names such as "0"'],
    ["Run 7\nx,y\n(m),(s)\n1,2\n", 'line 1 ("Run 7") and 1 more above the numbers'],
  ])("says what it skips of %j", (text, ...skipped) => {
    expect(read(text).warnings).toEqual(skipped.map((what) => `f: skipped ${what}`));
  });

  it("warns on the console by default, but not of a file that is refused", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    refusal(Buffer.from("a,1\nb,2\nc,\n"));
    parseMatrix(Buffer.from("a,1\nb,2\n"));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^input: skipped column 1/)]]);
    warn.mockRestore();
  });
});

describe("MatrixMarket without its banner", () => {
  const long = Array.from({ length: 300 }, (_, k) => `${k + 1} ${k + 1} 0.5\n`).join("");
  it.each([
    ["% 1 2\n3 3 4\n1 1 2\n2 2 3\n3 3 4\n1 3 1\n", "f", "coordinate real"],
    ["2\t2\t2\r\n0\t0\t1.5\r\n1\t1\t2\r\n", "f", "coordinate real"],
    [`300 300 300\n${long}`, "f", "coordinate real"],
    [`300 300 900\n${long}`, "cut.MTX.gz", "coordinate real"],
    ["1 1 4\n2 2 3\n", "no-sizes.mtx", "coordinate real"],
    ["3 3 2\n1 1\n2 3\n", "f", "coordinate pattern"],
    ["3 3 2\n1 1 2 0\n2 3 1 1\n", "f", "coordinate complex"],
    ["2 1\n1.5\n2.5\n", "f", "array real"],
    ["2 1\n1.5 1\n2.5 0\n", "z.mtx", "array complex"],
  ])("is refused: %#", (text, name, form) => {
    expect(() => read(text, { name })).toThrow(`"%%MatrixMarket matrix ${form} general"`);
  });

  it.each([
    ["3 3 2\n1 1 2\n2 2 3\n", { header: false }],
    ["3,3,2\n1,1,2\n2,2,3\n", {}],
    ["3 3 2\n1 4 2\n2 2 3\n", {}],
    ["3 3 5\n1 1 2\n2 2 3\n", {}],
    ["3 3 2\n1.5 1 2\n2 2 3\n", { name: "table.mtx" }],
  ])("is not seen in the table %j with %j", (text, options) => {
    expect(read(text, options).flat).toBe(text.trim().replaceAll(" ", ",").replaceAll("\n", " / "));
  });
});

it("reads Fortran's exponents of three digits as if they had their letter", () => {
  const digits = fc.stringMatching(/^-?\d?\.\d{1,35}$/);
  const exponent = fc.tuple(fc.constantFrom("+", "-"), fc.integer({ min: 100, max: 306 }));
  const holds = fc.property(digits, exponent, (mantissa, [sign, power]) => {
    const [word, value] = [mantissa + sign + power, Number(`${mantissa}e${sign}${power}`)];
    const files = [mtx("array real general", `2 1 / 1 / ${word}`), `1\n${word}\n`];
    for (const file of [...files, `${"1.5\n".repeat(201)}${word}\n`]) {
      expect(parseMatrix(Buffer.from(file)).data.at(-1)).toBe(value);
    }
    expect(read(`${word},2\n`).flat).toBe(`${value},2`);
  });
  fc.assert(holds, { seed: 1, numRuns: 40 });
  for (const word of ["3-100", "0.3-10", "0.3-1000", "0.3-010"]) {
    expect(refusal(mtx("array real general", `1 1 / ${word}`))).toContain("is not a number");
  }
});

it("mirrors a triangle of any format, and nothing else", () => {
  const lower = mtx("coordinate complex general", "2 2 2 / 1 1 4 0 / 2 1 1 2");
  expect(read(lower)).toMatchObject({ flat: "4,0,0,0 / 1,2,0,0", warnings: [] });
  expect(read(lower, { mirror: true }).flat).toBe("4,0,1,2 / 1,2,0,0");
  expect(read(lower, { mirror: "conjugate", keepRows: () => [0, 1] }).flat).toBe("4,0,1,-2");
  const full = mtx("coordinate real general", "4 4 3 / 1 4 1 / 3 2 2 / 4 4 3");
  expect(read(full, { mirror: true })).toEqual(read(full));
  expect(() => read(full, { mirror: "yes" })).toThrow("mirror must be true, false or conjugate");
});
