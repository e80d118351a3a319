// Writes a project of many ordinary modules, a few of which have loops over arrays.
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathOf } from "../paths.js";
import { PROGRAMS } from "../program-list.js";

const FILES = 1000;
const WITH_LOOPS = ["cg", "grayscott", "lbm", "nbody", "pic", "simulation", "voxel", "diff", "edges", "islands"];
const MODULES = FILES - WITH_LOOPS.length - 1;
const PER_FOLDER = 25;

const nameOf = (n) => `feature${Math.floor(n / PER_FOLDER)}/store${n}`;

/** Uses an array, but in no loop. */
const gridUser = (n) => `
export function markCorner${n}(side: number): number {
  const grid = Array2D.zeros([side, side], { dtype: "float32" });
  grid.set(0, 0, ${n});
  return grid.get(0, 0) + grid.size;
}`;

/** Has loops, and calls named like an array's, but no array of rankwise. */
const listUser = (n) => `
export function tally${n}(entries: readonly Entry${n}[]): string[] {
  const counts = new Map<string, number>();
  for (const entry of entries) {
    for (let i = 0; i < entry.tags.length; i++) counts.set(entry.tags[i], (counts.get(entry.tags[i]) ?? 0) + 1);
  }
  const lines: string[] = [];
  counts.forEach((count, tag) => lines.push(tag + ": " + count));
  return lines;
}`;

/** The modules import each other as a binary tree does, and every tenth imports rankwise. */
function moduleOf(n, otherLoops) {
  const parent = (n - 1) >> 1;
  const usesGrid = n % 10 === 0;
  return `${usesGrid ? 'import { Array2D } from "rankwise";' : ""}
${n > 0 ? `import { describe${parent} } from "../${nameOf(parent)}.js";` : ""}

export interface Entry${n} {
  id: string;
  revision: number;
  tags: string[];
}

export function describe${n}(id: string): string {
  return ${n > 0 ? `describe${parent}(id)` : "id"} + "/${n}";
}

export class Store${n} {
  private readonly entries = new Map<string, Entry${n}>();

  constructor(readonly capacity = ${n + 10}) {}

  find(id: string): Entry${n} | undefined {
    return this.entries.get(id);
  }

  save(id: string, { tags = [] }: { tags?: string[] } = {}): Entry${n} {
    if (this.entries.size >= this.capacity) throw new RangeError(describe${n}(id) + " does not fit");
    const entry = { id, tags, revision: (this.find(id)?.revision ?? 0) + 1 };
    this.entries.set(id, entry);
    return entry;
  }
}
${usesGrid ? gridUser(n) : ""}
${otherLoops && n % 3 === 0 ? listUser(n) : ""}
`;
}

/** Writes the project, whose entry is src/index.ts. With `otherLoops`, a third of the modules loop over lists and maps. */
export function writeLargeProject(folder, { otherLoops }) {
  const write = (file, text) => {
    mkdirSync(join(folder, file, ".."), { recursive: true });
    writeFileSync(join(folder, file), text);
  };
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", skipLibCheck: true, types: [] };
  write("package.json", JSON.stringify({ name: "large-project", type: "module", private: true }));
  write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(pathOf(".."), join(folder, "node_modules/rankwise"), "junction");

  const modules = Array.from({ length: MODULES }, (_, n) => nameOf(n));
  modules.forEach((name, n) => write(`src/${name}.ts`, moduleOf(n, otherLoops)));
  for (const name of WITH_LOOPS) copyFileSync(PROGRAMS[name].file, join(folder, `src/${name}.ts`));
  const exports = [
    ...modules.map((name) => `export * from "./${name}.js";`),
    ...WITH_LOOPS.map((name) => `export * as ${name} from "./${name}.js";`),
  ];
  write("src/index.ts", exports.join("\n"));
}
