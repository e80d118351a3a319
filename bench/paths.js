// Where the benchmark reads and writes.
import { mkdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** An ignored folder inside the package, from which "rankwise" resolves. */
export const scratch = pathOf("../.cache/bench/");
mkdirSync(scratch, { recursive: true });

/** Yields the rows of `measure`, which is given an empty folder. The folder is then deleted, unless `keep` is set. */
export async function* inFolder(folder, { keep }, measure) {
  const remove = () => rmSync(folder, { recursive: true, force: true });
  remove();
  mkdirSync(folder, { recursive: true });
  try {
    yield* measure(folder);
  } finally {
    if (keep) console.error(`Kept ${folder}`);
    else remove();
  }
}
