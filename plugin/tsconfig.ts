// The settings of the tsconfig.json that is nearest to a file.

import { dirname, join } from "node:path";
import { ts } from "ts-morph";
import { read, type Sources } from "./files.js";

export interface Tsconfig {
  readonly options: ts.CompilerOptions;
  readonly sources: Sources;
}

/** Only the options with these names count. */
export function tsconfigNear(path: string, names: readonly string[]): Tsconfig {
  const sources: Sources = new Map();
  const readFile = (name: string): string | undefined => {
    if (!sources.has(name)) sources.set(name, read(name));
    return sources.get(name);
  };
  const config = ts.findConfigFile(dirname(path), (name) => readFile(join(name)) !== undefined);
  const host = { ...ts.sys, readFile, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const found = config === undefined ? undefined : ts.getParsedCommandLineOfConfigFile(config, {}, host);
  const options = Object.entries(found?.options ?? {}).filter(([name]) => names.includes(name));
  return { options: Object.fromEntries(options), sources };
}
