// Whole programs on ordinary arrays, by each route, against their flat twins.
import { join } from "node:path";
import { meanRow, rowsOf, rowsOrFailure, withNotes } from "../harness.js";
import { raceApart } from "../isolated/race.js";
import { inFolder, pathOf, scratch } from "../paths.js";
import { PROGRAMS } from "../program-list.js";
import { bundleRoutes, bundleTo, chosen, generateKernels, TITLES } from "../routes.js";

export const CASES = Object.keys(PROGRAMS);

const CONFIG = { ranks: [3], dtypes: ["float64", "float32", "int32", "uint8", "bool"] };
const TARGETS = { [TITLES.plugin]: 1.15, [TITLES.generate]: 1.15 };
const MEAN_TARGETS = { plugin: 1, generate: 1 };
const YARDSTICK = CASES.filter((name) => PROGRAMS[name].file.startsWith(pathOf("yardstick")));
const YARDSTICK_TARGET = 0.65;

const routesOf = (name) => ["source", "plugin", ...(PROGRAMS[name].stateful ? [] : ["generate"])];

export default (names, options) =>
  inFolder(join(scratch, "programs"), options, async function* (folder) {
    const kernels = names.filter((name) => chosen(routesOf(name), options).includes("generate"));
    const outputOf =
      kernels.length > 0 &&
      generateKernels(
        folder,
        kernels.map((name) => PROGRAMS[name].file),
        CONFIG,
        options,
      );
    const measured = [];

    for (const name of names) {
      const routes = chosen(routesOf(name), options);
      if (routes.length === 0) continue;
      const workload = `Program: ${name}`;
      yield rowsOrFailure(workload, async () => {
        const { file, driver } = PROGRAMS[name];
        const cases = await bundleTo(join(folder, name, "case.mjs"), driver);
        const bundles = await bundleRoutes(join(folder, name), file, routes, outputOf, options);
        const { times, notes } = await raceApart(cases, "make", { flat: null, ...bundles });
        measured.push({ name, times });
        return withNotes(rowsOf(workload, times, TARGETS), notes);
      });
    }

    const meanOf = (workload, all, route, most) => {
      const title = TITLES[route];
      const ratios = measured
        .filter(({ name, times }) => all.includes(name) && title in times)
        .map(({ times }) => times[title] / times.flat);
      const wanted = all.filter((name) => routesOf(name).includes(route)).length;
      return ratios.length > 0 ? [meanRow(workload, title, ratios, wanted, most)] : [];
    };
    yield Object.keys(TITLES).flatMap((route) => meanOf("Programs: geometric mean", CASES, route, MEAN_TARGETS[route]));
    yield meanOf("The eight yardstick programs: geometric mean", YARDSTICK, "plugin", YARDSTICK_TARGET);
  });
