import { InputError, lookUp, type Preconditioner } from "@orthoblock/core";
import { kWay, type Partitioner, rowBlocks } from "@orthoblock/sparse";
import { families, type Prefix, prefixes, type Settings } from "./families.js";

const PARTITIONERS: readonly { readonly id: string; readonly divide: Partitioner }[] = [
  { id: "row-blocks", divide: rowBlocks },
  { id: "k-way", divide: kWay },
];

/** Text that is no number stays text, so that the option's own check can quote it. */
function parseValue(key: string, text: string): unknown {
  if (key === "local") return preconditionerNamed(text);
  if (key === "partitioner") return lookUp(key, text, PARTITIONERS).divide;
  if (text === "true" || text === "false") return text === "true";
  return text === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

function parseSettings(name: string, texts: string[], keys: string[]): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const text of texts.filter(Boolean)) {
    const [key, ...value] = text.split("=").map((part) => part.trim());
    if (!keys.includes(key)) {
      const known = keys.length > 0 ? `it has ${keys.join(", ")}` : "it has none";
      throw new InputError(`${name} has no option ${JSON.stringify(key.slice(0, 40))}; ${known}`);
    }
    if (values.has(key)) throw new InputError(`the option ${key} of ${name} is given twice`);
    values.set(key, parseValue(key, value.join("=")));
  }
  return values;
}

function inCamelCase(key: string): string {
  return key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** The prefixes of a name, outermost first, and what follows them. */
function withoutPrefixes(name: string): [Prefix[], string] {
  const words = name.trim().split(/[-_ ]/);
  const found: Prefix[] = [];
  while (words.length > 1) {
    const prefix = prefixes.find(({ id }) => id === words[0].toLowerCase());
    if (!prefix) break;
    if (found.includes(prefix)) throw new InputError(`the prefix ${prefix.id} is given twice`);
    found.push(prefix);
    words.shift();
  }
  return [found, found.length > 0 ? words.join("-") : name];
}

/**
 * The preconditioner that a text describes: any prefixes, an id, and options after a colon. The
 * prefixes change the matrix from left to right. `none` gives `identity`.
 *
 * @throws InputError for an unknown id or option, or a value out of range.
 * @example
 * preconditionerNamed("matched-rcm-ilut:drop-tolerance=1e-3,fill=20");
 */
export function preconditionerNamed(description: string): Preconditioner {
  const [name, ...texts] = description.split(/[:,]/);
  const [wrappers, id] = withoutPrefixes(name);
  const family = lookUp("preconditioner", id, families);
  const known = [...wrappers, family].flatMap(({ keys }) => keys);
  const values = parseSettings(name, texts, known);
  const settingsFor = (keys: readonly string[]): Settings =>
    Object.fromEntries(keys.map((key) => [inCamelCase(key), values.get(key)]));
  return wrappers.reduceRight(
    (inner, { wrap, keys }) => wrap(inner, settingsFor(keys)),
    family.make(settingsFor(family.keys)),
  );
}
