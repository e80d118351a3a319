// Writes src/math/generated/, the inner loops of rankwise/math. With --check, it only compares.
// They are the package's own: they work on any project's arrays, so `rankwise generate` leaves them out.

import { settingsOf } from "../../generator/config/settings.js";
import { compile } from "../../generator/generate.js";
import { assemble } from "../../generator/output/assemble.js";
import { packageRoot } from "../../generator/package-files.js";
import { fromTemplate } from "../../generator/output/render.js";
import { writeOrCheck } from "../output.js";
import { elementwiseModel } from "./elementwise.js";
import { gatherModel } from "./gather.js";
import { foldsModel, searchesModel } from "./reductions.js";

const contract = {
  from: "../loops.ts",
  values: ["accumulate", "larger", "smaller", "square"],
  types: ["ElementwiseLoops", "FoldLoops", "GatherLoops", "SearchLoops"],
};
const models = {
  elementwise: elementwiseModel(),
  folds: foldsModel(),
  searches: searchesModel(),
  gather: gatherModel(),
};
const loops = Object.entries(models).map(([name, model]) =>
  fromTemplate(`${name}.ts`, `math/${name}`, model, [contract]),
);

const config = { out: "src/math/generated", kernels: ["src/math/*.kernel.ts"] };
const settings = settingsOf(config, packageRoot, () => "config");
// The kernels import the package's own classes, so none are generated beside them.
const kernels = await compile(settings, new Map());
const files = assemble([...loops, ...kernels.drafts], settings.importExtension);

writeOrCheck(settings.out, files);
