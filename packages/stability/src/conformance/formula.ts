import { InputError } from "@orthoblock/core";

/**
 * s: the block's width. M: the reductions of one call of the muscle. k: the earlier blocks. A bound has
 * the unit roundoff u, the condition number κ, and the numbers m and n of rows and columns.
 */
export type Variables = Readonly<Partial<Record<string, number>>>;

/** The counts that a statement allows. */
export interface Range {
  readonly least: number;
  readonly most: number;
}

const ANY_COUNT: Range = { least: 0, most: Number.POSITIVE_INFINITY };

/**
 * sum     = product { ("+" | "−") product }
 * product = power { ["/"] power }
 * power   = atom ["²" | "^" atom]
 * atom    = number | variable | "√" atom | "(" sum ")"
 */
export function evaluate(formula: string, variables: Variables): number {
  const tokens: string[] = formula.replaceAll("-", "−").match(/\d+(\.\d+)?|\S/g) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() === token;
  function refuse(): never {
    const found = tokens.length > 0 ? `"${tokens[0]}"` : "end";
    throw new InputError(`cannot read the formula "${formula}": unexpected ${found}`);
  }

  function atom(): number {
    if (take("√")) return Math.sqrt(atom());
    if (take("(")) {
      const value = sum();
      return take(")") ? value : refuse();
    }
    const value = /^\d/.test(tokens[0]) ? Number(tokens[0]) : (variables[tokens[0]] ?? refuse());
    tokens.shift();
    return value;
  }
  function power(): number {
    const base = atom();
    return take("²") ? base * base : take("^") ? base ** atom() : base;
  }
  function product(): number {
    let value = power();
    while (/^[/(a-zκ√]/i.test(tokens[0] ?? ""))
      value = take("/") ? value / power() : value * power();
    return value;
  }
  function sum(): number {
    let value = product();
    while (/^[+−]/.test(tokens[0] ?? "")) value += (tokens.shift() === "+" ? 1 : -1) * product();
    return value;
  }

  const value = sum();
  return tokens.length === 0 ? value : refuse();
}

/**
 * What the text of `facts.reductions` allows: a formula, perhaps after "≥" or "≤"; two with "to"
 * between them; or "varies". Anything after a semicolon is prose.
 *
 * @throws InputError if it is none of these, or uses a variable that is not given.
 */
export function statedRange(statement: string | undefined, variables: Variables): Range {
  const text = statement?.split(";")[0].trim() ?? "varies";
  if (text === "varies") return ANY_COUNT;
  const ends = /^(.+?) to (.+)$/.exec(text);
  if (ends) return { least: evaluate(ends[1], variables), most: evaluate(ends[2], variables) };
  const value = evaluate(text.replace(/^[≥≤]/, "").trim(), variables);
  return {
    least: text.startsWith("≤") ? ANY_COUNT.least : value,
    most: text.startsWith("≥") ? ANY_COUNT.most : value,
  };
}
