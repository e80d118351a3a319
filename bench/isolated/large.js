// The process of one loop on large arrays: large.js BUNDLE NAME SIDE
import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import { Array2D, lastBackend } from "rankwise";
import { sample } from "../harness.js";
import * as twins from "../large/flat.js";

const [ROUNDS, BOX] = [3, 5];

const [bundle, name, side] = process.argv.slice(2);
const [n, loops] = [Number(side), await import(pathToFileURL(bundle))];
const [out, a] = [0, 1].map(() => Array2D.zeros([n, n], { dtype: "float32" }));
const contenders = {
  flat: () => twins[name](out.data, a.data, n, BOX),
  "plug-in": () => loops[name](out, a, BOX),
};

const [times, digests] = [{}, new Set()];
let before;
for (let round = 0; round < ROUNDS; round++) {
  for (const [contender, run] of Object.entries(contenders)) {
    out.data.fill(0);
    for (let at = 0, { data } = a; at < data.length; at++) data[at] = sample(at);
    before ??= process.resourceUsage().maxRSS;
    const start = performance.now();
    run();
    times[contender] = Math.min(times[contender] ?? Infinity, performance.now() - start);
    if (round === 0) digests.add(createHash("sha1").update(out.data).update(a.data).digest("hex"));
  }
}
if (digests.size > 1) throw new Error("the results differ");
process.send({ times, backend: lastBackend(), bytes: 1024 * (process.resourceUsage().maxRSS - before) });
