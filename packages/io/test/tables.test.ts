import { parseMatrix, parseMatrixFile } from "@orthoblock/io";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble, refusal, rowsOf } from "./support.js";

const numbers = [
  [1.5, -2],
  [3, 4000.25],
];
const read = (text: string | Buffer, options = {}) =>
  parseMatrixFile(Buffer.from(text), { onWarning() {}, ...options });
const values = (text: string, options = {}) => rowsOf(read(text, options).matrix);

describe("a table gives the same numbers as a clean one", () => {
  it.each([
    ["commas", "1.5,-2\n3,4000.25"],
    ["blanks after commas", " 1.5 , -2\r\n3, 4000.25 \r\n"],
    ["tabs", "1.5\t-2\r3\t4000.25\r"],
    ["aligned columns", "  1.5    -2 \n    3 4.00025D+03\n"],
    ["decimal commas", "1,5;-2\n3;4000,25\n"],
    ["decimal commas between blanks", "1,5 -2\n3 4000,25\n"],
    ["quoted decimal commas", '"1,5",-2\n3,"4000,25"\n'],
    ["grouped thousands", '1.5,\u22122\n3,"4,000.25"\n'],
    ["German thousands", "1,5;-2\n3;4.000,25\n"],
    ["French thousands", "1,5;-2\n3;4\u202f000,25\n"],
    ["a title", "Run 7 of May\n\n1.5,-2\n3,4000.25\n"],
    ["a padded title", "Run 7,,,\n,,,\n1.5,-2,,\n,,,\n3,4000.25,,\n,,,\n"],
    ["comments", '# 1,2 "\n1.5,-2\n  # 5,6\n\n3,4000.25\n\x1a'],
    ["row names", "a,1.5,-2\n2024-05-01,3,4000.25\n"],
    ["Excel's hint", "sep=;\n1.5;-2\n3;4000.25\n"],
  ])("with %s", (_, text) => {
    expect(read(text)).toEqual({ matrix: read("1.5,-2\n3,4000.25\n").matrix });
    expect(values(text)).toEqual(numbers);
  });

  const french = "größe;€\r\n1,5;-2\r\n3;4000,25\r\n";
  it.each<[string, string | Buffer, string[]?]>([
    ["a header", "a,b\n1.5,-2\n3,4000.25\n"],
    ["a title and facts", "Report, May\nSamples:,2\na,b\n1.5,-2\n3,4000.25\n"],
    ["units", "a,b\n(m),-\n1.5,-2\n3,4000.25\n"],
    ["an empty first column", ",a,b\n,1.5,-2\n,3,4000.25\n"],
    ["pandas's index", ",a,b\n0,1.5,-2\n1,3,4000.25\n"],
    ["pandas's default names", ",0,1\n0,1.5,-2\n1,3,4000.25\n", ["0", "1"]],
    ["R's write.csv2", '"";"a";"b"\n"1";1,5;-2\n"2";3;4000,25\n'],
    ["R's write.table", '"a" "b c"\n"1" 1.5 -2\n"2" 3 4000.25\n', ["a", "b c"]],
    ["named row names", 'city,a,b\n"Rome, NY",1.5,-2\nSan Jose,3,4000.25\n'],
    ["row numbers under #", "#,a,b\n1,1.5,-2\n2,3,4000.25\n"],
    ["quotes in names", '"a\n""x"", y",5" b\n1.5,-2\n3,4000.25\n', ['a\n"x", y', '5" b']],
    ["UTF-8 with a mark", `\ufeff${french}`, ["größe", "€"]],
    ["UTF-16", Buffer.from(`\ufeff${french}`, "utf16le"), ["größe", "€"]],
    ["Windows-1252", Buffer.from(french.replace("€", "\x80"), "latin1"), ["größe", "€"]],
  ])("with %s, and keeps the names", (_, text, names = ["a", "b"]) => {
    const { matrix, columnNames } = read(text);
    expect([rowsOf(matrix), columnNames]).toEqual([numbers, names]);
  });

  it("in any dialect, also past the rows that show the layout", () => {
    const table = fc.record({
      row: fc.array(finiteDouble, { minLength: 2, maxLength: 4 }),
      count: fc.constantFrom(1, 3, 230),
      dialect: fc.constantFrom([",", "."], ["\t", "."], ["\t", ","], [";", ","], ["  ", "."]),
      title: fc.constantFrom("", "Results\n\n", "# note\n"),
      hasNames: fc.boolean(),
      end: fc.constantFrom("\n", "\r\n", "\n\n"),
    });
    const property = fc.property(table, ({ row, count, dialect, title, hasNames, end }) => {
      const rows = Array.from({ length: count }, (_, i) => [i + 0.5, ...row]);
      const spell = (x: number) => (Object.is(x, -0) ? "-0" : String(x)).replace(".", dialect[1]);
      const lines = [rows[0].map((_, j) => `c${j}`), ...rows.map((each) => each.map(spell))];
      const text = lines.map((cells, i) =>
        [...(hasNames ? [`r${i}`] : []), ...cells].join(dialect[0]),
      );
      expect(values(title + text.join(end))).toEqual(rows);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

it.each([
  ["y value\n1\n-0\n", {}, [[1], [-0]]],
  [
    "1,5\n2,25\n",
    {},
    [
      [1, 5],
      [2, 25],
    ],
  ],
  ["y\n1,5\n2\n", { decimal: "comma" }, [[1.5], [2]]],
  ["1,234;5\n", {}, [[1.234, 5]]],
  ["1.234;5\n", { decimal: "point" }, [[1.234, 5]]],
  ["1.234;5\n", { decimal: "comma" }, [[1234, 5]]],
  ["1.234;1.234.567\n", {}, [[1234, 1234567]]],
  ["1.234;0.5\n", {}, [[1.234, 0.5]]],
  ["10,20\n1,2\n", { header: true }, [[1, 2]]],
  [
    "a,2019,2020\nb,1,2\n",
    { header: false },
    [
      [2019, 2020],
      [1, 2],
    ],
  ],
  [
    "1,(1e-3-2e+1j)\n-3i,1 + 2im\n",
    {},
    [
      [1, 0, 0.001, -20],
      [0, -3, 1, 2],
    ],
  ],
])("reads %j with %j", (text, options, rows) => expect(values(text, options)).toEqual(rows));

it.each([
  ["1,2,3\n4,,6\n", "line 2, column 2: the cell is empty"],
  ["1,,3\n4,5,6\n", "line 1, column 2: the cell is empty"],
  [",2,3\n4,5,6\n", "line 1, column 1: the cell is empty"],
  ["1\t\t3\n4\t\t6\n", "line 1, column 2: the cell is empty"],
  ["a,b,c\n1,2,\n4,5,\n", "line 2, column 3: the cell is empty"],
  ["1,2,\n4,5,\n6,7,8\n", "line 1, column 3: the cell is empty"],
  ["1,2\n3,4,5\n6,7,8\n", "line 1, column 3: the cell is missing"],
  ["a,1\nb,2,3\nc,4,5\n", "line 1, column 3: the cell is missing"],
  ["1,2\n3,4\n5,6,7\n", 'line 3, column 3: surplus "7"'],
  ["a,b\nNA,NA\n1,2\n", 'line 2, column 1: "NA" is a missing'],
  ["a,b\n#DIV/0!,1\n1,2\n", 'line 2, column 1: "#DIV/0!" is a missing'],
  ["a,b\nx,1\n1,2\n3,4\n", 'line 2, column 1: "x" is not a number'],
  ["a,b\n1,2\nx,y\n3,4\n", 'line 3, column 1: "x" is not a number'],
  ["a,b,c\n1,2,setosa\n3,4,setosa\n", 'line 2, column 3: "setosa" is not a number'],
  ["a,b\n-,-\n1,2\n", 'line 2, column 1: "-" is a missing'],
  ["a,b\n(4.5),(3)\n1,2\n", 'line 2, column 1: "(4.5)" is not a number'],
  ["a,1\nb,2\nTotal,3\n", 'line 3, column 1: the last row, "Total", looks like a summary'],
  ["5%,1\n6%,2\n", 'line 1, column 1: "5%" is not a number'],
  ["1,1e999\n", 'line 1, column 2: "1e999" is too large'],
  ["1;2\n3;1.234\n", 'line 2, column 2: "1.234" is ambiguous: 1.234 or 1234'],
  ['1.5,"1,234"\n', 'line 1, column 2: "1,234" is ambiguous'],
  ["1,5;2\n3;4.5\n", 'line 2, column 2: "4.5" has a decimal point, but "1,5" in line 1, column 1'],
  ["y\n1,5\n2,5\n", 'line 2: "1,5" is ambiguous: one number or two'],
  ["a b\n1 5 6\n2 7 8\n3 9 9\n", "line 1: this could be a title, or a header"],
  ["land,2019,2020\nb,1,2\n", "line 1: these years could be a header or data"],
  ['1,2\n"3,4\n', "line 2: a quote is not closed"],
  [`${"1.5,2\n".repeat(300)}1,\n`, "line 301, column 2: the cell is empty"],
  [`${"1,2\n".repeat(300)}1,2,3\n`, 'line 301, column 3: surplus "3"'],
])("refuses table %#", (text, cause) =>
  expect(refusal(Buffer.from(text))).toContain(`f: ${cause}`),
);

it("reads a row that is longer than a line of other formats", () => {
  expect(parseMatrix(Buffer.from("0.123456789012345678,".repeat(60_000))).cols).toBe(60_000);
});
