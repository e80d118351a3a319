import { join } from "node:path";
import { VERSION } from "../../src/runtime/version.js";
import { assemble, type Offer } from "../output/assemble.js";
import type { Settings } from "../config/settings.js";
import {
  anyRank,
  arraysOf,
  asTypes,
  classesOf,
  except,
  laterRuntime,
  loops,
  publicRuntime,
  ranksUpTo,
  readonlyArrayOf,
  runtime,
} from "./links.js";
import { anyRankModel, loopsModel, rankModel } from "./model.js";
import { namedDrafts } from "../named/drafts.js";
import { fromTemplate } from "../output/render.js";
import { packageRoot } from "../package-files.js";

/** The text of every output file, by its path in the output folder. */
export function filesOf({ out, maxRank, dtypes, arrays, importExtension }: Settings): Map<string, string> {
  const ranks = ranksUpTo(maxRank);
  const isOwn = out === join(packageRoot, "generated");
  const name = isOwn ? "rankwise" : "the generated classes";
  const output = { highest: maxRank, allRanks: ranks, output: name };
  const typesOf = (some: readonly number[]): Offer[] => some.map(arraysOf).map(asTypes);
  const drafts = [
    fromTemplate(loops.from, "loops", { ...loopsModel(dtypes), version: isOwn ? undefined : VERSION }, [runtime]),
    fromTemplate(anyRank.from, "any-rank", anyRankModel(output), [
      except(runtime, anyRank.types!),
      classesOf(maxRank),
      ...typesOf(ranks),
    ]),
  ];
  for (const rank of ranks) {
    const model = rankModel(rank, dtypes, output);
    const otherTypes = typesOf(ranks.filter((other) => other !== rank));
    drafts.push(
      fromTemplate(classesOf(rank).from, "classes", model, [runtime, loops, ...ranksUpTo(rank - 1).map(classesOf)]),
      fromTemplate(arraysOf(rank).from, "array", model, [runtime, loops, classesOf(rank), ...otherTypes]),
    );
  }
  const named = namedDrafts(arrays, maxRank);
  const taken = arrays.map((array) => array.name);
  const later = [laterRuntime, anyRank, ...ranks.map(readonlyArrayOf)]
    .map((offer) => except(offer, taken))
    .filter(({ values = [], types = [] }) => values.length + types.length > 0);
  const exports = [publicRuntime, ...ranks.map(arraysOf), ...later, ...named.exports];
  return assemble(
    [...drafts, ...named.drafts, { path: "index.ts", source: "the config", body: "", exports }],
    importExtension,
  );
}
