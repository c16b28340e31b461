import type { Method } from "@orthoblock/core";
import { families } from "@orthoblock/gallery";
import type { Command } from "commander";
import { methods } from "orthoblock";
import { type CommonFlags, withCommonFlags } from "../flags.js";
import { print, table } from "../output.js";

const groups: readonly [kind: string, list: readonly Method[]][] = Object.entries(methods);

function asJson(): string {
  const entry = ({ id, aliases = [], facts }: Method): object => ({ id, aliases, ...facts });
  return JSON.stringify(Object.fromEntries(groups.map(([kind, list]) => [kind, list.map(entry)])));
}

function asText(): string {
  const sections = groups
    .filter(([, list]) => list.length > 0)
    .map(([kind, list]) => [
      [kind.toUpperCase(), "", "ALSO CALLED"],
      ...list.map(({ id, aliases = [], facts }) => [id, facts?.summary ?? "", aliases.join(", ")]),
    ]);
  const gallery = families.map(({ id, summary, parameters }) => [
    id,
    summary,
    parameters.map((each) => `${each.id}=${each.default}`).join(","),
  ]);
  return [...sections, [["GALLERY", "", "DEFAULTS"], ...gallery]].map(table).join("\n\n");
}

export function methodsCommand(program: Command): void {
  const command = program
    .command("methods")
    .description("list the methods and the gallery's matrices");
  withCommonFlags(command, ["", "--json"]).action(({ json }: CommonFlags) =>
    print(json ? asJson() : asText()),
  );
}
