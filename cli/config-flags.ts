// The flags that name a config or replace its keys, which `init` and `generate` share.

import { resolve } from "node:path";
import { Option } from "commander";
import { DEFAULT_CONFIG_FILE, type Overrides } from "../generator/config/settings.js";

/** The values of {@link configOptions}. */
export interface ConfigFlags {
  readonly config?: string;
  readonly out?: string;
  readonly ranks?: readonly string[];
  readonly dtypes?: readonly string[];
}

/** An option that takes a list, and adds to it when it is given again. */
function listOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((list, earlier: string[] = []) => [
    ...earlier,
    ...list.split(/[\s,]+/).filter(Boolean),
  ]);
}

export const configOptions: readonly Option[] = [
  new Option("--config <FILE>", `The config file (default: ${DEFAULT_CONFIG_FILE})`),
  new Option("--out <FOLDER>", 'Where the classes go, instead of the config\'s "out"'),
  listOption("--ranks <LIST>", 'Such as 2,3 or 1-4, instead of the config\'s "ranks"'),
  listOption("--dtypes <LIST>", 'Such as float32,uint8, instead of the config\'s "dtypes"'),
];

/** `2` or `1-4` as ranks. Anything else stays text, for the config check to report. */
function ranksOf(word: string): unknown[] {
  const [, first, last = first] = /^(\d{1,2})(?:-(\d{1,2}))?$/.exec(word) ?? [];
  const count = Number(last) - Number(first) + 1;
  return count > 0
    ? Array.from({ length: count }, (_, n) => Number(first) + n)
    : [/^\d+$/.test(word) ? Number(word) : word];
}

/** The keys of the config that the flags replace. */
export function overridesOf({ out, ranks, dtypes }: ConfigFlags): Overrides {
  return {
    ...(out !== undefined && { out: out && resolve(out) }),
    ...(ranks && { ranks: ranks.flatMap(ranksOf) }),
    ...(dtypes && { dtypes }),
  };
}
