import { assemble } from "../output/assemble.js";
import type { Settings } from "../config/settings.js";
import { arraysOf, asTypes, classesOf, loops, publicRuntime, ranksUpTo, runtime } from "./links.js";
import { loopsModel, rankModel } from "./model.js";
import { namedDrafts } from "../named/drafts.js";
import { fromTemplate } from "../output/render.js";

/** The text of every output file, by its path in the output folder. */
export function filesOf({ maxRank, dtypes, arrays, importExtension }: Settings): Map<string, string> {
  const ranks = ranksUpTo(maxRank);
  const drafts = [fromTemplate(loops.from, "loops", loopsModel(dtypes), [runtime])];
  for (const rank of ranks) {
    const model = rankModel(rank, dtypes);
    const lower = ranksUpTo(rank - 1);
    const lowerTypes = lower.map(arraysOf).map(asTypes);
    drafts.push(
      fromTemplate(classesOf(rank).from, "classes", model, [runtime, loops, ...lower.map(classesOf)]),
      fromTemplate(arraysOf(rank).from, "array", model, [runtime, loops, classesOf(rank), ...lowerTypes]),
    );
  }
  const named = namedDrafts(arrays);
  const exports = [publicRuntime, ...ranks.map(arraysOf), ...named.exports];
  return assemble(
    [...drafts, ...named.drafts, { path: "index.ts", source: "the config", body: "", exports }],
    importExtension,
  );
}
