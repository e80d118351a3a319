// Compiles the library's own loops, for the entries that are named. With --explain, it says which have SIMD.

import { writeEntry } from "./entries.js";
import { writeMath } from "./math.js";
import { writeWorker } from "./worker.js";

for (const entry of process.argv.slice(2).filter((it) => it !== "--explain")) {
  if (entry === "math") writeMath();
  else if (entry === "threads") writeWorker();
  else writeEntry(entry);
}
