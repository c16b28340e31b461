// Asks as steps of the kernels, and how to read their answers.
import { type Arithmetic, type Ask, type FloatArray, float64, Small } from "@orthoblock/core";
import { complex, doubleDouble } from "@orthoblock/precision";
import { Code } from "./generated/codes.js";
import { type Columns, realColumns } from "./handles.js";
import { planSketch } from "./plan-sketch.js";
import { folded, fromPlanes } from "./real-form.js";
import { type PlannedAsk, stackOf, sumTypes, TOUCH, typesOf } from "./step.js";
import { Size, Types } from "./table/layout.js";

type AskOf<Kind> = Extract<Ask<Columns>, { kind: Kind }>;

function isDoubled({ X, arithmetic }: AskOf<"inner">): boolean {
  if (X.arithmetic === float64) return arithmetic === doubleDouble;
  return X.arithmetic === complex(float64) && arithmetic === complex(doubleDouble);
}

/** A copy of a matrix of sums, whose lower triangle is missing if it is symmetric. */
function readSums(
  real: Arithmetic,
  rows: number,
  cols: number,
  sums: FloatArray,
  symmetric: boolean,
): Small {
  const { words } = real;
  const P = new Small(real, rows, cols);
  const { data } = P;
  data.set(sums);
  for (let w = 0; symmetric && w < words; w++) {
    for (let j = 0; j < cols; j++) {
      for (let i = j + 1; i < rows; i++)
        data[words * (i + j * rows) + w] = data[words * (j + i * rows) + w];
    }
  }
  return P;
}

function planInner(ask: AskOf<"inner">): PlannedAsk | undefined {
  const doubled = isDoubled(ask);
  const types = doubled ? Types.Double : sumTypes(ask.X, ask.arithmetic);
  if (types === undefined) return undefined;
  const [X, Y] = [realColumns(ask.X), realColumns(ask.Y)];
  const { planes } = ask.X.storage.handle;
  const isGram = ask.X.equals(ask.Y);
  const [code, real, flops] = doubled
    ? [Code.InnerDoubled, doubleDouble, 12]
    : [Code.Inner, float64, 1];
  const cost = X.cols * (TOUCH + flops * (isGram ? Y.cols / 2 : Y.cols));
  return {
    step: { code, types, planes, Y, X, cost, second: Number(isGram) },
    sums: X.cols * Y.cols * real.words,
    answer(sums): Small {
      const P = readSums(real, X.cols, Y.cols, sums, isGram);
      return (planes === 2 ? folded(P, complex(real)) : P).in(ask.arithmetic);
    },
  };
}

/** The squares of tiny and huge entries were summed after scaling by this, up and down. */
const NORM_SCALE: number = 2 ** 600;

function normFromSums(tiny: number, ordinary: number, huge: number): number {
  if (huge !== 0) return Math.sqrt(huge + ordinary / NORM_SCALE / NORM_SCALE) * NORM_SCALE;
  if (ordinary !== 0) return Math.sqrt(ordinary + tiny / NORM_SCALE / NORM_SCALE);
  return Math.sqrt(tiny) / NORM_SCALE;
}

function planNorms(ask: AskOf<"norms">): PlannedAsk | undefined {
  const types = sumTypes(ask.X, ask.arithmetic);
  if (types === undefined) return undefined;
  const { X, arithmetic } = ask;
  const Y = realColumns(X);
  return {
    step: { code: Code.Norms, types, planes: X.storage.handle.planes, Y, cost: TOUCH * Y.cols },
    sums: Size.NormSums * X.cols,
    answer(sums): Small {
      return Small.of(arithmetic, 1, X.cols, (_, j) => {
        const at = j * Size.NormSums;
        return arithmetic.from(normFromSums(sums[at], sums[at + 1], sums[at + 2]));
      });
    },
  };
}

function planLeafFactors({ X, bounds }: AskOf<"leafFactors">): PlannedAsk | undefined {
  const types = typesOf(X, X.arithmetic);
  if (types === undefined) return undefined;
  const Y = realColumns(X);
  const { planes } = X.storage.handle;
  const { first, second: height } = stackOf(bounds, X.cols, 1);
  const tallest = bounds.reduce((most, end, k) => Math.max(most, end - bounds[k && k - 1]), 0);
  const scratch = 128 + 48 * (Y.cols + Size.Panel) + Size.Panel * tallest * 8;
  const [cost, operand] = [Y.cols * (TOUCH + 2 * Y.cols), { room: height * Y.cols }];
  return {
    step: {
      code: Code.FactorLeaves,
      types,
      planes,
      Y,
      cost,
      operand,
      scratch,
      first,
      second: height,
    },
    sums: 0,
    answer: (stack) => fromPlanes(X.arithmetic, height, X.cols, (i, j) => stack[i + j * height]),
  };
}

/** The step that answers an ask, if there are kernels for it. */
export function planAsk(ask: Ask<Columns>): PlannedAsk | undefined {
  switch (ask.kind) {
    case "inner":
      return planInner(ask);
    case "norms":
      return planNorms(ask);
    case "leafFactors":
      return planLeafFactors(ask);
    case "sketch":
      return planSketch(ask);
    case "rows":
      return undefined;
  }
}
