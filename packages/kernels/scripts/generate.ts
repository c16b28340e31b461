// The C declarations and the codes that the table in src/table stands for.
import { createHash } from "node:crypto";
import { INSTRUCTION_SETS, MOST_THREADS, Shape, Size, Sketch, Types } from "../src/table/layout.js";
import { type ArrayKind, type NumberKind, ROUTINES, type Routine } from "../src/table/routines.js";
import { STEPS, type StepRule } from "../src/table/steps.js";

const NOTICE: string = "// Made from src/table by `pnpm kernels`.";

const steps: [string, StepRule][] = Object.entries(STEPS);
const routines: [string, Routine][] = Object.entries(ROUTINES);

const C_TYPES: Readonly<Record<NumberKind | ArrayKind, string>> = {
  index: "size_t",
  size: "size_t",
  flag: "bool",
  real: "double",
  int32: "Int32s",
  float64: "Float64s",
  floats: "Array",
};

const snake = (name: string): string => name.replace(/(?<=.)[A-Z]/g, "_$&").toLowerCase();
const constant = (name: string): string => snake(name).toUpperCase();
const structOf = (name: string): string => `${name[0].toUpperCase()}${name.slice(1)}Call`;

function enumeration(type: string, names: readonly string[], prefix: string = ""): string {
  const members = names.map((name) => `  ${prefix}${constant(name)},`);
  return ["typedef enum {", ...members, `} ${type};`].join("\n");
}

function namesOf(numbered: object): string[] {
  return Object.keys(numbered).filter((key) => Number.isNaN(Number(key)));
}

/** The kinds of source, operand or sums that any step has. */
function kindsOf(field: "source" | "operand" | "sums"): string[] {
  return [...new Set(["none", ...steps.map(([, rule]) => rule[field] ?? "none")])];
}

function bodies(macro: string, inFloat64: boolean): string {
  const lines = steps
    .filter(([, rule]) => Boolean(rule.inFloat64) === inFloat64)
    .map(([name]) => `  DO(${constant(name)}, step_${snake(name)})`);
  return [`#define ${macro}(DO)`, ...lines].join(" \\\n");
}

function ruleOf([name, rule]: [string, StepRule]): string {
  const { source = "none", operand = "none", sums = "none", inFloat64 = false } = rule;
  const types = rule.types.reduce((bits, each) => bits | (1 << each), 0);
  const kinds = `SOURCE_${constant(source)}, OPERAND_${constant(operand)}, SUMS_${constant(sums)}`;
  return `    [${constant(name)}] = {${types}, ${kinds}, ${inFloat64}},  // ${rule.does}`;
}

function declaration([name, routine]: [string, Routine]): string {
  const { does, numbers, reads, writes, list, answers = [] } = routine;
  const fields = Object.entries({ ...numbers, ...reads, ...writes });
  return [
    `// ${does}`,
    "typedef struct {",
    ...fields.map(([field, kind]) => `  ${C_TYPES[kind]} ${snake(field)};`),
    ...(list ? [`  Arrays ${snake(list)};`] : []),
    ...answers.map((answer) => `  double ${snake(answer)};  // An answer.`),
    `} ${structOf(name)};`,
    `Fault ${snake(name)}(const Context *, ${structOf(name)} *);`,
  ].join("\n");
}

function entry([name, routine]: [string, Routine]): string {
  const { numbers, reads, writes, list, answers = [] } = routine;
  const fields = Object.entries({ ...numbers, ...reads, ...writes });
  return [
    `static Fault enter_${snake(name)}(const Context *context, Given *given) {`,
    `  ${structOf(name)} call = {0};`,
    ...fields.map(([field, kind]) => `  call.${snake(field)} = take_${kind}(given);`),
    ...(list ? [`  call.${snake(list)} = take_list(given);`] : []),
    `  Fault fault = end_of_arguments(given, ${answers.length});`,
    `  if (!fault) fault = ${snake(name)}(context, &call);`,
    ...answers.map((answer, k) => `  if (!fault) given->answers[${k}] = call.${snake(answer)};`),
    "  return fault;",
    "}",
  ].join("\n");
}

/** The text of each generated file, by its path in the package. */
export function generatedFiles(): Record<string, string> {
  const sizes = { CacheLine: Size.CacheLine, Segment: Size.Segment, MostThreads: MOST_THREADS };
  const constants = Object.entries({ ...sizes, Codes: steps.length, Routines: routines.length });
  const layout = [
    `enum { ${constants.map(([name, value]) => `${constant(name)} = ${value}`).join(", ")} };`,
    enumeration("InstructionSet", [...INSTRUCTION_SETS, "instructionSets"]),
    enumeration("Types", namesOf(Types)),
    enumeration("Shape", namesOf(Shape)),
    enumeration("SketchWord", namesOf(Sketch), "SKETCH_"),
    enumeration("Code", Object.keys(STEPS)),
    enumeration("SourceKind", kindsOf("source"), "SOURCE_"),
    enumeration("OperandKind", kindsOf("operand"), "OPERAND_"),
    enumeration("SumsKind", kindsOf("sums"), "SUMS_"),
    bodies("FOR_EACH_STEP", false),
    bodies("FOR_EACH_FLOAT64_STEP", true),
  ];
  const declarations = routines.map(declaration);
  const entries = routines.map(([name]) => `    enter_${snake(name)},`);
  const table = [
    ["const StepRule STEP_RULES[CODES] = {", ...steps.map(ruleOf), "};"].join("\n"),
    ...routines.map(entry),
    ["Entry *const ENTRIES[ROUTINES] = {", ...entries, "};"].join("\n"),
  ];
  const hash = createHash("sha256").update([...layout, ...table].join());
  const protocol = hash.digest().readUIntBE(0, 3);
  const file = (...parts: string[]): string => `${NOTICE}\n${parts.join("\n\n")}\n`;
  return {
    "c/generated/layout.h": file("#pragma once", `enum { PROTOCOL = ${protocol} };`, ...layout),
    "c/generated/routines.h": file('#pragma once\n#include "../context.h"', ...declarations),
    "c/generated/table.c": file('#include "../given.h"\n#include "routines.h"', ...table),
    "src/generated/codes.ts": file(
      ["export enum Code {", ...steps.map(([name]) => `  ${name},`), "}"].join("\n"),
      "/** Changes with the table, so that an addon that was built from another one is not used. */\n" +
        `export const PROTOCOL: number = ${protocol};`,
    ),
  };
}
