import { MemoryError } from "@orthoblock/core";
import { parseMatrix } from "@orthoblock/io";
import { describe, expect, it } from "vitest";
import { doubles, npy, npyWithHeader, refusal, rowsOf } from "./support.js";

describe(".npy", () => {
  it.each([
    ["b1", "00 01", [0, 1]],
    ["i1", "80 7f", [-128, 127]],
    ["u1", "ff", [255]],
    ["i2", "fffe", [-2]],
    ["u2", "fffe", [65534]],
    ["i4", "fffffffe", [-2]],
    ["u4", "fffffffe", [2 ** 32 - 2]],
    ["i8", "fffffffffffffffe 0000010000000001", [-2, 2 ** 40 + 1]],
    ["u8", "ffffffffffffffff", [2 ** 64]],
    ["f2", "3c00 c100 7bff 0001 0400 8000", [1, -2.5, 65504, 2 ** -24, 2 ** -14, -0]],
    ["f4", "3dcccccd", [Math.fround(0.1)]],
    ["f8", "3fb999999999999a 8000000000000001", [0.1, -5e-324]],
    ["f12", "dead3fff8000000000000000 0000c000a000000000000000", [1, -2.5]],
    ["f16", "0000dead00003ffbcccccccccccccccd 00000000000080000000000000000000", [0.1, -0]],
    ["f16", "3fff0000000000000000000000000000 c0004000000000000000000000000000", [1, -2.5]],
    ["f16", "3ffb999999999999999999999999999a", [0.1]],
    ["c8", "3f800000 c0000000", [1, -2]],
    ["c16", "3ff0000000000000 c000000000000000", [1, -2]],
  ])("reads %s in both byte orders", (type, bigEndianHex, expected) => {
    const field = type.startsWith("c") ? "complex" : "real";
    const rows = expected.length / (field === "complex" ? 2 : 1);
    for (const order of "<>") {
      const numbers = bigEndianHex.split(" ").map((hex) => Buffer.from(hex, "hex"));
      const data = Buffer.concat(order === "<" ? numbers.map((bytes) => bytes.reverse()) : numbers);
      const A = parseMatrix(npy(order + type, `(${rows},)`, data));
      expect(A).toEqual({ rows, cols: 1, field, data: Float64Array.from(expected) });
    }
  });

  it.each([
    ["<f8", 3],
    ["<c16", 6],
  ])("transposes %s from C order, across tiles and chunks", (descr, width) => {
    const values = Array.from({ length: 3001 * width }, (_, k) => k);
    expect(rowsOf(parseMatrix(npy(descr, "(3001, 3)", doubles(...values)))).flat()).toEqual(values);
  });

  it("keeps Fortran order", () => {
    const A = parseMatrix(npy("<f8", "(2, 2)", doubles(1, 2, 3, 4), "True"));
    expect(rowsOf(A).flat()).toEqual([1, 3, 2, 4]);
  });

  it("reads a scalar and empty arrays", () => {
    expect(rowsOf(parseMatrix(npy("<f8", "()", doubles(7))))).toEqual([[7]]);
    expect(parseMatrix(npy("<f8", "(0, 3)"))).toMatchObject({ rows: 0, cols: 3 });
    expect(parseMatrix(npy("<f8", "(0,)"))).toMatchObject({ rows: 0, cols: 1 });
  });

  it.each([1, 2, 3])("reads version %i, with keys in any order and a long header", (version) => {
    const header = '{"shape":(1L,2L),"fortran_order":False,"descr":"<f8"}'.padEnd(4000);
    expect(rowsOf(parseMatrix(npyWithHeader(header, doubles(1, 2), version)))).toEqual([[1, 2]]);
  });

  it.each([
    ["pickled Python objects", npy("|O", "(2,)")],
    ['"<U3" is not a numeric type', npy("<U3", "(2,)")],
    ["long doubles are not finite", npy("<f16", "(1,)", Buffer.alloc(16, 0xff))],
    ["named fields", npyWithHeader("{'descr': [('a', '<f8')], 'shape': (1,)}")],
    ['3 dimensions, with the shape "(2, 2, 2)"', npy("<f8", "(2, 2, 2)")],
    ["malformed", npy("<f8", "(-1, 2)")],
    ["malformed", npyWithHeader("{'descr': '<f8', 'descr': '<f4'}")],
    ["no valid shape", npyWithHeader("{'descr': '<f8', 'fortran_order': True}")],
    ['unknown key "unit"', npy("<f8", "(), 'unit': 'm'")],
    ["unknown .npy version 4.0", npyWithHeader("{}", undefined, 4)],
    ["truncated in the .npy header", npy("<f8", "(2,)").subarray(0, 9)],
    ["truncated in the .npy header", npy("<f8", "(2,)").subarray(0, 30)],
    ["claims 4294967295 bytes", Buffer.from("\x93NUMPY\x02\0\xff\xff\xff\xff", "latin1")],
    ["truncated: 2 entries declared, 1 present", npy("<c16", "(2,)", doubles(1, 2, 3))],
    ["too many entries", npy("<f8", "(1,)", Buffer.alloc(9))],
    ["size is 1000000000000", npy("<f8", "(1000000000000,)")],
    ["row 1, column 2 is NaN", npy("<f8", "(2, 2)", doubles(1, Number.NaN, 3, 4))],
    ["row 2, column 1 is -Infinity", npy("<c16", "(2,)", doubles(1, 2, 3, -Infinity))],
    ["row 1, column 1 is Infinity", npy(">f2", "()", Buffer.from("7c00", "hex"))],
  ])("refuses a file with: %s", (cause, file) => {
    expect(refusal(file)).toContain(cause);
  });

  it("refuses a shape that cannot fit, naming the file", () => {
    const read = () => parseMatrix(npy("<f8", "(1000000, 1000000)"), { name: "f" });
    expect(read).toThrow(MemoryError);
    expect(read).toThrow(/^f: not enough memory/);
  });
});
