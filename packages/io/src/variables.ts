import type { Matrix } from "@orthoblock/core";
import { FormatError, quote, withMemberName } from "./errors.js";
import type { MatrixFile } from "./format.js";

/** A named matrix in a file. It is checked only if it is chosen, so its faults stay its own. */
interface Variable {
  readonly isVector: boolean;
  readonly build: () => MatrixFile;
}

const MAX_VARIABLES: number = 10_000;
const LISTED: number = 6;

/** Names that mark the matrix of a system, each with the names of its right-hand side. */
const SYSTEMS: ReadonlyMap<string, string> = new Map([
  ["A", "b"],
  ["Problem.A", "Problem.b"],
]);

function listNames(names: readonly string[]): string {
  const more = names.length > LISTED ? ` and ${names.length - LISTED} more` : "";
  return names.slice(0, LISTED).map(quote).join(", ") + more;
}

/** The matrices of a file that can hold several. */
export class Variables {
  private readonly found: Map<string, Variable> = new Map();
  private count: number = 0;

  get names(): string[] {
    return [...this.found.keys()];
  }

  add(name: string, shape: readonly number[], build: () => Matrix): void {
    this.addFile(name, shape, (): MatrixFile => ({ matrix: build() }));
  }

  addFile(name: string, shape: readonly number[], build: () => MatrixFile): void {
    if (++this.count > MAX_VARIABLES) {
      throw new FormatError(`the file holds more than ${MAX_VARIABLES} matrices`);
    }
    const twice = (): never => {
      throw new FormatError("the file holds more than one matrix of this name");
    };
    const isVector = shape.filter((size: number): boolean => size > 1).length <= 1;
    this.found.set(name, { isVector, build: this.found.has(name) ? twice : build });
  }

  /**
   * The variable that is asked for. If none is, the system's matrix with its right-hand side.
   *
   * @param rhsOf - The name that the right-hand side of a matrix would have.
   */
  choose(
    asked: string | undefined,
    rhsOf: (name: string) => string = (name: string): string => SYSTEMS.get(name) ?? "b",
  ): MatrixFile {
    if (asked !== undefined) return this.build(asked);
    const name = this.obviousName(rhsOf);
    const file = this.build(name);
    const rhs = rhsOf(name);
    return rhs !== name && this.found.has(rhs) ? { ...file, rhs: this.build(rhs).matrix } : file;
  }

  private obviousName(rhsOf: (name: string) => string): string {
    const { names, found } = this;
    if (names.length === 0) throw new FormatError("the file holds no numeric matrix");
    const systems = names.filter((name: string): boolean => SYSTEMS.has(name));
    const matrices = names.filter((name: string): boolean => !found.get(name)?.isVector);
    const withRhs = names.filter(
      (name: string): boolean => rhsOf(name) === `${name}_b` && found.has(rhsOf(name)),
    );
    const only = [systems, withRhs, matrices, names].find(
      (list: string[]): boolean => list.length === 1,
    );
    if (only) return only[0];
    throw new FormatError(`the file holds ${listNames(names)}; name one, as in FILE:NAME`);
  }

  private build(name: string): MatrixFile {
    const variable = this.found.get(name);
    if (!variable) {
      const held = listNames(this.names) || "none";
      throw new FormatError(`no numeric matrix is named ${quote(name)}; the file holds ${held}`);
    }
    try {
      return variable.build();
    } catch (error) {
      throw withMemberName(error, name);
    }
  }
}
