import { assemble, type Draft } from "./assemble.js";
import type { Settings } from "./config.js";
import { arraysOf, asTypes, classesOf, loops, publicRuntime, runtime } from "./links.js";
import { loopsModel, rankModel } from "./model.js";
import { render } from "./render.js";

function fromTemplate(path: string, template: string, model: object, imports: NonNullable<Draft["imports"]>): Draft {
  return { path, source: `the template ${template}.hbs`, body: render(template, model), imports };
}

/** The text of every output file, by its path in the output folder. */
export function filesOf({ maxRank, dtypes, importExtension }: Settings): Map<string, string> {
  const ranks = Array.from({ length: maxRank }, (_, n) => n + 1);
  const drafts = [fromTemplate(loops.from, "loops", loopsModel(dtypes), [runtime])];
  for (const rank of ranks) {
    const model = rankModel(rank, dtypes);
    const lower = ranks.slice(0, rank - 1);
    const lowerTypes = lower.map(arraysOf).map(asTypes);
    drafts.push(
      fromTemplate(classesOf(rank).from, "classes", model, [runtime, loops, ...lower.map(classesOf)]),
      fromTemplate(arraysOf(rank).from, "array", model, [runtime, loops, classesOf(rank), ...lowerTypes]),
    );
  }
  drafts.push({ path: "index.ts", source: "the config", body: "", exports: [publicRuntime, ...ranks.map(arraysOf)] });
  return assemble(drafts, importExtension);
}
