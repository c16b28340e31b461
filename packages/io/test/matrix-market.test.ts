import { InputError, isCsr, MemoryError } from "@orthoblock/core";
import { parseMatrix } from "@orthoblock/io";
import { describe, expect, it } from "vitest";
import { mtx, refusal, rowsOf } from "./support.js";

describe("MatrixMarket layouts", () => {
  it.each([
    ["coordinate real skew-symmetric", " / 2 2 1 / 2 1 5", "0 -5; 5 0"],
    ["array real skew-symmetric", "3 3 / 1 / 2 / 3", "0 -1 -2; 1 0 -3; 2 3 0"],
    ["coordinate real symmetric", "2 2 2 / 1 1 4 / 2 1 5", "4 5; 5 0"],
    ["coordinate complex hermitian", "2 2 2 / 1 1 4 0 / 2 1 1 2", "4 0 1 -2; 1 2 0 0"],
    ["array complex hermitian", "2 2 / 4 0 / 1 2 / 3 0", "4 0 1 -2; 1 2 3 0"],
    ["array complex symmetric", "2 2 / 4 1 / 1 2 / 3 5", "4 1 1 2; 1 2 3 5"],
    ["array complex skew-symmetric", "2 2 / 1 2", "0 0 -1 -2; 1 2 0 0"],
    ["array double general", "2 3 / 1 / 2 / 3 / 4 / 5 / 6", "1 3 5; 2 4 6"],
    ["coordinate real symmetric", "2 2 2 / 1 1 4 / 1 2 5", "4 5; 5 0"],
    ["coordinate complex hermitian", "2 2 1 / 1 2 1 2", "0 0 1 2; 1 -2 0 0"],
    ["coordinate real skew-symmetric", "3 3 3 / 1 2 5 / 3 1 7 / 2 2 0", "0 5 -7; -5 0 0; 7 0 0"],
    ["coordinate real symmetric", "2 2 2 / 2 1 1 / 2 1 2", "0 3; 3 0"],
    ["coordinate pattern symmetric", "2 2 2 / 2 1 / 2 2", "0 1; 1 1"],
    ["coordinate unsigned-integer general", "1 2 2 / 1 2 3 / 1 2 4", "0 7"],
    ["coordinate real general", "1 2 0", "0 0"],
  ])("reads %s: %s", (kind, lines, expected) => {
    const A = parseMatrix(mtx(kind, lines));
    expect(rowsOf(A)).toEqual(expected.split("; ").map((row) => row.split(" ").map(Number)));
    expect(isCsr(A)).toBe(kind.startsWith("coordinate"));
    expect(A.field).toBe(kind.includes("complex") ? "complex" : "real");
  });

  it.each(["array real general\n3\n7\n0\n9", "coordinate real general\n3 2\n3 9\n1 7"])(
    "reads the vector %j as one column",
    (text) => {
      const A = parseMatrix(Buffer.from(`%%MatrixMarket vector ${text}`));
      expect(rowsOf(A)).toEqual([[7], [0], [9]]);
    },
  );
});

describe("MatrixMarket spellings", () => {
  const plain = "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 12\n2 2 0.5\n";
  const utf16 = (text: string) => Buffer.from(text, "utf16le");

  it.each<[string, string | Buffer]>([
    ["upper case", plain.toUpperCase()],
    ["CRLF", plain.replaceAll("\n", "\r\n")],
    ["CR", plain.replaceAll("\n", "\r")],
    ["no final line end", plain.trimEnd()],
    ["blank lines and tabs", `\n ${plain.replaceAll("\n", " \n\t\n ").replaceAll(" ", " \t")}`],
    ["comment lines", plain.replaceAll("\n", "\n % größe\n")],
    ["comments after tokens", plain.replaceAll("\n", " % 3\n")],
    ["a comment in Latin-1", Buffer.from(`${plain}% größe`, "latin1")],
    ["one percent sign", plain.slice(1)],
    ["a UTF-8 mark", `\ufeff${plain}`],
    ["UTF-16LE", utf16(`\ufeff${plain}`)],
    ["UTF-16BE", utf16(`\ufeff${plain}`).swap16()],
    ["UTF-16 without a mark", utf16(plain)],
    ["D exponents", plain.replace("12", "1.2D+01").replace("0.5", "5d-1")],
    ["bare points and plus signs", plain.replace("12", "+12.").replace("0.5", ".5")],
  ])("accepts %s", (_, file) => {
    expect(parseMatrix(Buffer.from(file))).toEqual(parseMatrix(Buffer.from(plain)));
  });

  it.each(["\n", "\r\n", "\r"])("counts lines that end in %j", (end) => {
    const file = plain.replace("2 2 0.5", "\n%\n2 2 x").replaceAll("\n", end);
    expect(refusal(Buffer.from(file))).toBe('f: line 6: "x" is not a number');
  });
});

describe("MatrixMarket faults", () => {
  const general = "coordinate real general";

  it.each([
    [general, "% nothing", "truncated after line 2: no size line"],
    [general, "2 2 2 / 1 1 1", "truncated after line 3: 2 entries declared, 1 present"],
    [general, "2 2 1 / 1 1 1 / 2 2 2", "line 4: too many entries"],
    [general, "2 2 1 / 3 1 1", "line 3: index out of range: row 3 in a 2×2 matrix"],
    [general, "2 2 1 / 1 0 1", "line 3: index out of range: column 0 (indices start at 1)"],
    [general, "2 2 1 / 4294967297 1 1", "line 3: index out of range: row 4294967297"],
    [general, "2 2 1 / 1.5 1 1", 'line 3: the row index "1.5" is not a plain whole number'],
    [general, "2 2 1 / 1 1", "line 3: truncated line: the value is missing"],
    [general, "2 2 1 / 1 1 1 2", 'line 3: surplus "2"'],
    [general, "2 2 / 1 1 1", "line 2: truncated line: the number of entries is missing"],
    [general, "-2 2 0", "line 2: the number of rows is -2"],
    [general, "2 2 2 / 2 1 1e308 / 2 1 1e308", "row 2, column 1 is Infinity once its duplicates"],
    ["array real general", "1 1 1 / 1", 'line 2: surplus "1"'],
    ["array real general", "2 1 / 1 2", 'line 3: surplus "2"'],
    ["array integer general", "1 1 / 1.5", "line 3: 1.5 is not an integer"],
    ["array complex general", "1 1 / 1", "line 3: truncated line: the imaginary part is missing"],
    ["array real symmetric", "2 3", "line 2: a symmetric matrix must be square, not 2×3"],
    ["array real skew-symmetric", "2 2 / 0 / 1 / 0", "line 4: too many entries"],
    ["array complex hermitian", "2 2 / 1 0 / 1 1 / 1 1", "line 5: a diagonal entry of a hermitian"],
    ["coordinate complex hermitian", "2 2 1 / 2 2 1 1", "line 3: a diagonal entry of a hermitian"],
    ["coordinate real skew-symmetric", "2 2 1 / 1 1 3", "line 3: a diagonal entry of a skew"],
    ["coordinate real symmetric", "2 2 2 / 2 1 3 / 1 2 3", "both row 2, column 1 and row 1, col"],
    ["coordinate pattern general", "1 1 1 / 1 1 3", 'line 3: surplus "3"'],
    ["coordinate pattern skew-symmetric", "2 2 0", "line 1: a pattern has no values"],
    ["array pattern general", "1 1", "line 1: a pattern has no values"],
    ["coordinate quaternion general", "1 1 0", 'line 1: unknown field "quaternion"'],
    ["coordinate real", "1 1 0", "line 1: truncated banner: no symmetry"],
    [`${general} symmetric`, "1 1 0", 'line 1: surplus "symmetric"'],
  ])("refuses %s: %s", (kind, lines, cause) => {
    expect(refusal(mtx(kind, lines))).toContain(cause);
  });

  it.each([
    ["3 1 1", "index out of range: row 3"],
    ["1 4294967297 1", "index out of range: column 4294967297"],
    ["1 1 1e999", '"1e999" is too large'],
    ["1 1 1 2", 'surplus "2"'],
    ["1 1", "truncated line"],
    ["1 1 1\r\n1 1 1", "too many entries"],
  ])("finds %j after a run of plain lines", (line, cause) => {
    const file = mtx(general, `2 2 10 / ${"1 2 0.5\r\n".repeat(9)}${line}`);
    expect(refusal(file)).toContain(`line ${11 + line.split("\n").length}: ${cause}`);
  });

  const valueFault = (word: string) => refusal(mtx("array real general", `1 1 / ${word}`));

  it.each(["1,5", "0x10", "1_000", "1e", "1e+", ".", "-", "--1", "1.2.3", "1f", "5%", "1-2", "e5"])(
    "does not take %s for a number",
    (word) => expect(valueFault(word)).toContain(`f: line 3: "${word}" is not a number`),
  );

  it.each(["NaN", "-inf", "Infinity", "1e309", "1.#INF"])("refuses the value %s", (word) => {
    expect(valueFault(word)).toMatch(/^f: line 3: .* entries must be finite$/);
  });

  it("shortens and escapes what it quotes", () => {
    const shown = `\\x1b[2J\\u{202e}${"x".repeat(35)}…`;
    expect(valueFault(`\x1b[2J\u202e${"x".repeat(5000)}`)).toContain(`"${shown}"`);
    expect(() => parseMatrix(Buffer.alloc(0), { name: "a\nb" })).toThrow(/^a\\x0ab: /);
  });
});

describe("limits", () => {
  /** Throws a plain error, which `refusal` rejects, if the reader takes more than 16 MiB. */
  function* endless(start: Uint8Array, filler: string) {
    yield start;
    for (let k = 0; k < 256; k++) yield Buffer.alloc(2 ** 16, filler);
    throw new Error("the reader did not stop");
  }

  it.each([
    ["1000000000000 1 1", "line 2: the number of rows is 1000000000000"],
    ["9 9 1000000000000", "line 2: the number of entries is 1000000000000"],
    ["2000000000 2000000000 1", "rows would be empty"],
  ])("refuses the size line %s", (size, cause) => {
    expect(refusal(mtx("coordinate real general", `${size} / 1 1 1`))).toContain(cause);
  });

  it("refuses an array that cannot fit before reading it", () => {
    const file = endless(mtx("array real general", "1000000 1000000"), "0\n");
    expect(() => parseMatrix(file)).toThrow(MemoryError);
  });

  it("allocates for the entries that arrive, not for those declared", () => {
    function* file() {
      const before = process.memoryUsage().arrayBuffers;
      yield mtx("array real general", `5000 5000${" / 1".repeat(2000)}`);
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 23);
    }
    expect(refusal(file())).toContain("25000000 entries declared, 2000 present");
  });

  it.each([
    ["1", "line 3: the line is longer than 1 MiB"],
    [" ", "line 3: the line is longer than 1 MiB"],
    ["\n", "more than 8 MiB of comments and blank space"],
    ["% a\n", "more than 8 MiB of comments and blank space"],
    ["0\n", "line 7: too many entries"],
  ])("stops at an endless run of %j", (filler, cause) => {
    expect(refusal(endless(mtx("array real general", "2 2"), filler))).toContain(cause);
  });
});

describe("other content", () => {
  it.each([
    ["", "f: the file is empty"],
    ["\xef\xbb\xbf \n", "f: the file is empty"],
    ["<html>\n<body>Not found</body>", 'no row of numbers follows "<html>"'],
    ["\x7fELF\x02\x01", 'starts with "\\x7fELF'],
    ["BZh91AY&SY\x01", "bzip2 data; decompress it first"],
    ["\x89HDF\r\n\x1a\n\0", "an HDF5 file"],
    ["note\n%%MatrixMarket matrix array real general\n1 1\n1", 'the banner starts with "note"'],
  ])("names what file %# is", (content, cause) => {
    expect(refusal(Buffer.from(content, "latin1"))).toContain(cause);
  });

  it.each([["a.mtx"], [null], [new ArrayBuffer(8)], [[1, 2]]])("refuses %j as bytes", (input) => {
    expect(() => parseMatrix(input as never)).toThrow(InputError);
  });
});
