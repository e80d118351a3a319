// Stands in for Node's modules, tinyglobby and ts-morph where the generator imports them. Files lie in memory.

import * as morph from "ts-morph";

export * from "ts-morph";

export const disk = new morph.InMemoryFileSystemHost();

const installed = (await (await fetch(new URL("installed.json", import.meta.url))).json()) as Record<string, string>;
for (const [path, text] of Object.entries(installed)) disk.writeFileSync(path, text);

export class Project extends morph.Project {
  constructor(options: morph.ProjectOptions = {}) {
    super(options.useInMemoryFileSystem ? options : { fileSystem: disk, ...options });
  }
}

export const existsSync = (path: string): boolean => disk.fileExistsSync(path);
export const statSync = (path: string): { size: number } => ({ size: disk.readFileSync(path).length });
export const readdirSync = (path: string): string[] =>
  disk.readDirSync(path).map(({ name }) => name.split("/").at(-1)!);
export const globSync = (patterns: readonly string[]): string[] =>
  disk.globSync(patterns.map((it) => `/${it.replace(/^\.\//, "")}`)).filter((it) => !it.startsWith("/node_modules/"));
export const createRequire = (): { resolve(path: string): string } => ({ resolve: (path) => `/node_modules/${path}` });

export function readFileSync(path: string, encoding?: "utf8"): string | Uint8Array {
  const text = disk.readFileSync(path);
  return encoding ? text : new TextEncoder().encode(text);
}
