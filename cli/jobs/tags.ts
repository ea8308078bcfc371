import type { Command } from "commander";
import { UsageError } from "../exit.ts";
import { repeated } from "../flags.ts";

export interface TagFlags {
  readonly tag?: readonly string[];
}

export function addTagFlag(command: Command): Command {
  return command.option(
    "--tag <name=value>",
    "A label of your own, which the result and the notification repeat. Repeatable",
    repeated,
  );
}

export function tagsOf({ tag }: TagFlags): Record<string, string> | undefined {
  if (!tag) return undefined;
  const tags = new Map<string, string>();
  for (const text of tag) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (!name?.trim()) throw new UsageError(`--tag takes name=value, such as team=north, not ${JSON.stringify(text)}`);
    if (tags.has(name.trim())) throw new UsageError(`--tag gives ${JSON.stringify(name.trim())} twice`);
    tags.set(name.trim(), value.trim());
  }
  return Object.fromEntries(tags);
}
