import { type Arithmetic, defineArithmetic, hypot, type ScalarArithmetic } from "@orthoblock/core";
import { type Complex, complexLoops } from "./complex-loops.js";

const made: WeakMap<Arithmetic, Arithmetic> = new WeakMap();

function defineComplex(base: Arithmetic): Arithmetic<Complex> {
  const { add, subtract, multiply, divide, negate, magnitude, zero } = base;

  /** Smith's formula: it never squares the divisor, which could overflow. */
  function quotient(x: Complex, y: Complex): Complex {
    if (magnitude(y.re) < magnitude(y.im)) {
      return quotient({ re: x.im, im: negate(x.re) }, { re: y.im, im: negate(y.re) });
    }
    const ratio = divide(y.im, y.re);
    const divisor = add(y.re, multiply(y.im, ratio));
    return {
      re: divide(add(x.re, multiply(x.im, ratio)), divisor),
      im: divide(subtract(x.im, multiply(x.re, ratio)), divisor),
    };
  }

  const scalars: ScalarArithmetic<Complex> = {
    id: `complex ${base.id}`,
    field: "complex",
    words: 2 * base.words,
    unitRoundoff: base.unitRoundoff,
    smallestNormal: base.smallestNormal,
    largestFinite: base.largestFinite,
    from: (real, imaginary = 0) => ({ re: base.from(real), im: base.from(imaginary) }),
    real: (x) => base.real(x.re),
    imaginary: (x) => base.real(x.im),
    load: (data, index) => ({ re: base.load(data, 2 * index), im: base.load(data, 2 * index + 1) }),
    store: (data, index, x) => {
      base.store(data, 2 * index, x.re);
      base.store(data, 2 * index + 1, x.im);
    },
    add: (x, y) => ({ re: add(x.re, y.re), im: add(x.im, y.im) }),
    subtract: (x, y) => ({ re: subtract(x.re, y.re), im: subtract(x.im, y.im) }),
    multiply: (x, y) => ({
      re: subtract(multiply(x.re, y.re), multiply(x.im, y.im)),
      im: add(multiply(x.re, y.im), multiply(x.im, y.re)),
    }),
    divide: quotient,
    negate: (x) => ({ re: negate(x.re), im: negate(x.im) }),
    conjugate: (x) => ({ re: x.re, im: negate(x.im) }),
    abs: (x) => ({
      re: magnitude(x.im) === 0 ? base.abs(x.re) : hypot(base, x.re, x.im),
      im: zero,
    }),
    sqrt: (x) => ({ re: base.sqrt(x.re), im: zero }),
  };
  return defineArithmetic(scalars, complexLoops(base));
}

/** Complex numbers whose two parts are numbers of `base`; `base` itself if that is complex. */
export function complex(base: Arithmetic): Arithmetic {
  if (base.field === "complex") return base;
  // Small matrices compare arithmetics by identity.
  const arithmetic = made.get(base) ?? defineComplex(base);
  made.set(base, arithmetic);
  return arithmetic;
}
