// Loops on ordinary arrays of sizes within and past the scratch memory, through the plug-in, against flat twins.
import { join } from "node:path";
import rankwise from "rankwise/esbuild";
import { rowsOf, rowsOrFailure } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { inFolder, pathOf, scratch } from "../paths.js";
import { bundleTo } from "../routes.js";

export const CASES = ["smooth", "diffuse", "dilate", "box"];

/** Of two float32 arrays: 32, 200 and 800 MB together. */
const SIDES = [2000, 5000, 10_000];

export default (names, options) =>
  inFolder(join(scratch, "large"), options, async function* (folder) {
    const bundle = await bundleTo(join(folder, "loops.mjs"), pathOf("large/loops.ts"), [rankwise()]);
    for (const name of names) {
      for (const side of SIDES) {
        const workload = `Large: ${name}, ${(8 * side * side) / 1e6} MB`;
        yield rowsOrFailure(workload, async () => {
          const { times, backend, bytes } = await resultOf("isolated/large.js", [bundle, name, String(side)]);
          const [flat, ours] = rowsOf(workload, times, { "plug-in": 1.15 });
          return [flat, [...ours, `${backend}, ${Math.round(bytes / 1e6)} MB more`]];
        });
      }
    }
  });
