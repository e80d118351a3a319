// The tsconfig.json or jsconfig.json that owns a file, found as an editor finds it.

import { join } from "node:path";
import { ts } from "ts-morph";
import { foldersAbove, isFile, read, slashed } from "../files.js";

export interface Tsconfig {
  /** Empty, where there is none. */
  readonly path: string;
  readonly options: ts.CompilerOptions;
  /** The files that were read or looked for. */
  readonly sources: readonly string[];
  /** The files that it includes. To list them takes a walk over its folders. */
  files(): ReadonlySet<string>;
}

const COMPONENTS = ["vue", "svelte"].map((extension) => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));

interface Config extends Tsconfig {
  readonly references: readonly string[];
}

function parse(path: string): Config {
  const sources = new Set<string>();
  const parsed = (readDirectory: ts.System["readDirectory"]): ts.ParsedCommandLine | undefined => {
    const readFile = (name: string): string | undefined => (sources.add(slashed(name)), read(name));
    const host = { ...ts.sys, readFile, readDirectory, onUnRecoverableConfigFileDiagnostic() {} };
    return ts.getParsedCommandLineOfConfigFile(path, { allowJs: true }, host, undefined, undefined, COMPONENTS);
  };
  const { options = {}, projectReferences = [] } = parsed(() => []) ?? {};
  let files: Set<string> | undefined;
  return {
    path,
    options,
    sources: [...sources],
    references: projectReferences.map((it) => ts.resolveProjectReferencePath(it)),
    files: () => (files ??= new Set(parsed((...given) => ts.sys.readDirectory(...given))?.fileNames)),
  };
}

export class Tsconfigs {
  private readonly parsed = new Map<string, Config>();

  /** That is the nearest one, unless one that it refers to includes the file. */
  ownerOf(given: string): Tsconfig {
    const path = given.replace(/(?<=\.(vue|svelte))\.\w+$/, (end) => (isFile(given) ? end : ""));
    const places = foldersAbove(path).flatMap((it) =>
      ["tsconfig.json", "jsconfig.json"].map((name) => slashed(join(it, name))),
    );
    const at = places.findIndex(isFile);
    if (at < 0) return { path: "", options: {}, sources: places, files: () => new Set() };
    const paths = new Set([places[at]!]);
    for (const it of paths) for (const reference of this.at(it).references) paths.add(reference);
    const all = [...paths].map((it) => this.at(it));
    // A file that is newer than the list goes with its neighbours.
    const folder = path.replace(/[^/]*$/, "");
    const owner =
      all.length > 1 &&
      (all.find((it) => it.files().has(path)) ??
        all.find((it) => [...it.files()].some((file) => file.startsWith(folder))));
    return { ...(owner || all[0]!), sources: [...places.slice(0, at), ...all.flatMap(({ sources }) => sources)] };
  }

  private at(path: string): Config {
    return this.parsed.get(path) ?? this.parsed.set(path, parse(path)).get(path)!;
  }
}

/** The options with these names. */
export const optionsOf = ({ options }: Tsconfig, names: readonly string[]): ts.CompilerOptions =>
  Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
