// Holds imports to one direction:
//   runtime ← generated ← dynamic ← entries ← cli
//   runtime ← compiler, native ← generator, plugin ← cli

const RUNTIME = "^src/runtime/";
/** Generated code reaches the runtime through the package's own name, which may resolve to the build. */
const INTERNAL = "^(src|rankwise|dist/src)/internal\\b";
const GENERATED = "^generated/";
const DYNAMIC = "^src/dynamic/";
const ENTRIES = "^src/(?!runtime/|dynamic/)([^/]+)/";
const COMPILER = "^compiler/";
const NATIVE = "^native/";
const GENERATOR = "^generator/";
const PLUGIN = "^plugin/";
const CLI = "^cli/";
/** The one part of an entry that is made for the command line, and not for users. */
const SCAN = "^src/npy/node/scan\\.ts$";
const REPOSITORY =
  "^(src|generated|compiler|native|generator|plugin|cli|tools|test|bench|site|examples|dist|rankwise)(/|$)";

const forbid = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });

/** Of this repository's code, a layer imports only itself and the layers `below`. */
const layer = (name, path, below) =>
  forbid(`layer-${name}`, "Imports run one way.", { path }, { path: REPOSITORY, pathNot: [path, ...below] });

export default {
  forbidden: [
    forbid("layer-runtime", "The runtime imports only itself.", { path: RUNTIME }, { pathNot: "^src/runtime/" }),
    layer("generated", GENERATED, [INTERNAL]),
    layer("dynamic", DYNAMIC, [RUNTIME, GENERATED]),
    layer("entries", ENTRIES, [RUNTIME, INTERNAL, GENERATED, DYNAMIC]),
    layer("compiler", COMPILER, [RUNTIME]),
    layer("native", NATIVE, [RUNTIME]),
    layer("generator", GENERATOR, [RUNTIME, COMPILER]),
    layer("plugin", PLUGIN, [RUNTIME, COMPILER, NATIVE]),
    layer("cli", CLI, [RUNTIME, GENERATED, DYNAMIC, ENTRIES, COMPILER, NATIVE, GENERATOR, PLUGIN]),
    forbid(
      "entry-insides",
      "Import another entry's index, or move what both need to src/dynamic/.",
      { path: [ENTRIES, CLI] },
      { path: ENTRIES, pathNot: ["/index\\.ts$", "^src/$1/", SCAN] },
    ),
    forbid("compiler-portable", "The compiler runs in a browser.", { path: COMPILER }, { dependencyTypes: ["core"] }),
    forbid("no-cycles", "Move what both files need to a third.", { pathNot: [RUNTIME, GENERATED] }, { circular: true }),
    forbid(
      "no-runtime-cycles",
      "The helpers of View take it as a type, and the types of the ranks name each other. No cycle may be left at run time.",
      { path: [RUNTIME, GENERATED] },
      { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    ),
  ],
  options: {
    doNotFollow: { path: "(^|/)node_modules/|^dist/" },
    enhancedResolveOptions: { conditionNames: ["node", "import", "default"] },
    tsPreCompilationDeps: true,
  },
};
