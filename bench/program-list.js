// The whole programs. Each has a driver, which exports `make` and holds its flat twin.
import { pathOf } from "./paths.js";

const program = (folder, file, { stateful = false } = {}) => {
  const [name] = file.split(".");
  return [name, { file: pathOf(`${folder}/${file}`), driver: pathOf(`${folder}/${name}.case.ts`), stateful }];
};

/** A `stateful` program has classes or module state, which only the plug-in compiles. */
export const PROGRAMS = Object.fromEntries([
  program("yardstick/programs", "cg.kernel.ts"),
  program("yardstick/programs", "grayscott.kernel.ts"),
  program("yardstick/programs", "ising.kernel.ts"),
  program("yardstick/programs", "lbm.kernel.ts"),
  program("yardstick/programs", "nbody.kernel.ts"),
  program("yardstick/programs", "pic.kernel.ts"),
  program("yardstick/programs", "simulation.kernel.ts", { stateful: true }),
  program("yardstick/programs", "voxel.kernel.ts"),
  program("programs", "diff.ts"),
  program("programs", "dither.ts"),
  program("programs", "edges.ts"),
  program("programs", "islands.ts"),
  program("programs", "kmeans.ts", { stateful: true }),
  program("programs", "raycast.ts"),
  program("programs", "route.ts", { stateful: true }),
  program("programs", "sand.js", { stateful: true }),
]);
