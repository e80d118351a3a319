// rankwise/math on one thread, against numpy-ts and NumPy.
import { join } from "node:path";
import { buildSync } from "esbuild";
import ndarray from "ndarray";
import ops from "ndarray-ops";
import { Arena, Array1D, Array2D } from "rankwise";
import rankwise from "rankwise/esbuild";
import { add, multiply, subtract } from "rankwise/math";
import { hasCompiler } from "../c-twins.js";
import { checksum, compare, limitRow, meanRow, rowsOf, sampled, worstRow } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { OPERATIONS } from "../math-operations.js";
import { inFolder, pathOf, scratch } from "../paths.js";
import { runNumpy } from "../peers.js";
import { bundleTo, runCommand } from "../routes.js";

export const CASES = ["hundred", "myriad", "millions", "products", "chain", "overflow", "tiny", "bundle"];

const SIDES = { hundred: 10, myriad: 100, millions: 3162 };
const TITLES = { arena: "in an arena, with out", new: "ordinary, new results", out: "WebAssembly", native: "native" };
const CHAINS = {
  "with a new result": ["a * 1.5 + a * b - b", "bool"],
  "with out": ["np.subtract(np.add(np.multiply(a, 1.5, out=out), a * b, out=out), b, out=out)", "float64"],
  "that ends in a sum": ["np.sum((a * 1.5 - b) ** 2)", "bool"],
};
const EXPRESSIONS = {
  ...Object.fromEntries(OPERATIONS.map(({ name, python, dtype = "float64" }) => [name, [python, dtype]])),
  "product, float64": ["a @ b", "bool"],
  "product, float32": ["f @ g", "bool"],
  "product, summed in float32": ["f @ g", "bool"],
  ...CHAINS,
};

/** For each operation, each contender's milliseconds. With `cache`, also those of NumPy, and of the native code there. */
async function race(given, cache) {
  const run = (more, folder) => {
    process.env.RANKWISE_NATIVE_CACHE = folder;
    return resultOf("isolated/math.js", [JSON.stringify({ ...given, ...more })]);
  };
  const results = await run({}, join(scratch, "none"));
  const native = cache && (await run({ settings: ["out"] }, cache));
  const expressions = given.names.map((it) => EXPRESSIONS[it]);
  const numpy =
    cache === undefined
      ? {}
      : runNumpy("loops/operations.py", JSON.stringify([given.side, given.isTransposed, expressions]));
  return given.names.map((name, n) => {
    const all = {
      ...(numpy[n] && { NumPy: { ms: numpy[n].ms, total: numpy[n].result() } }),
      ...results[name],
      ...(native && { native: native[name].out }),
    };
    const [[first, { total }]] = Object.entries(all);
    for (const [contender, it] of Object.entries(all)) {
      if (!(Math.abs(it.total - total) <= (/float32/.test(name) ? 1e-2 : 1e-8) * Math.abs(total)))
        throw new Error(`${name}: ${contender} gave ${it.total}, but ${first} gave ${total}`);
    }
    return { name, times: Object.fromEntries(Object.entries(all).map(([it, { ms }]) => [TITLES[it] ?? it, ms])) };
  });
}

function* summary(measured) {
  const ratios = (of, to) =>
    measured.filter(({ times }) => of in times && to in times).map(({ name, times }) => [name, times[of] / times[to]]);
  const mean = (workload, of, to, wanted, most) =>
    ratios(of, to).length > 0
      ? [
          meanRow(
            workload,
            of,
            ratios(of, to).map(([, it]) => it),
            wanted * OPERATIONS.length,
            most,
          ),
        ]
      : [];
  yield [
    ...mean("Math: geometric mean against numpy-ts", TITLES.arena, "numpy-ts", 6, 0.8),
    ...mean("", TITLES.new, "numpy-ts", 6, 1.2),
    worstRow("", "the worst in an arena", ratios(TITLES.arena, "numpy-ts"), 1.5),
  ];
  yield [
    ...mean("Math: geometric mean against NumPy, at 10⁷", TITLES.out, "NumPy", 2, 1.5),
    ...mean("", TITLES.native, "NumPy", 2, 1),
  ];
}

function tinyAdds() {
  const CALLS = 50_000;
  const made = (wrap) => [0, 0, 0].map(() => wrap(sampled(Float64Array, 16), [4, 4]));
  const [[out, a, b], [peerOut, x, y]] = [made((...all) => Array2D.wrap(...all)), made(ndarray)];
  const contenders = {
    "ndarray-ops": {
      run() {
        for (let n = 0; n < CALLS; n++) ops.add(peerOut, x, y);
        return checksum(peerOut.data);
      },
    },
    rankwise: {
      run() {
        for (let n = 0; n < CALLS; n++) add(a, b, { out });
        return checksum(out.data);
      },
    },
  };
  return compare("Math: add, 4×4", contenders, { rankwise: 2 }, CALLS);
}

/** Integer arithmetic with its checks, against the same that may wrap. */
function* overflowChecks() {
  const size = 4_000_000;
  for (const dtype of ["uint8", "int16", "int32", "uint32", "int64"]) {
    const element = dtype === "int64" ? BigInt : Number;
    for (const [place, allocator] of [["new results"], ["in an arena, with out", new Arena(32 * size)]]) {
      const [a, b, out] = [8, 0, 0].map((least) =>
        Array1D.generate([size], (n) => element(least + (n % 7)), { dtype, allocator }),
      );
      for (const [name, call] of Object.entries({ add, subtract, multiply })) {
        const asked = (overflow) => ({
          run: () => Number(call(a, b, { overflow, out: allocator && out }).get(size - 2)),
        });
        yield compare(
          `Overflow: ${name}, ${dtype}, ${place}`,
          { wrap: asked("wrap"), checked: asked() },
          { checked: 1.15 },
        );
      }
    }
  }
}

function bundles() {
  const sizeOf = (more) => {
    const stdin = { contents: `export { Array3D } from "rankwise"; ${more}`, resolveDir: scratch };
    return (
      buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].contents.length /
      1000
    );
  };
  const added = (names) => sizeOf(`export ${names} from "rankwise/math";`) - sizeOf("");
  return [
    limitRow("What rankwise/math adds to a bundle, minified", "add and sum", added("{ add, sum }"), "kB", 60),
    limitRow("", "everything", added("*"), "kB"),
  ];
}

export default (cases, options) =>
  inFolder(join(scratch, "math"), options, async function* (folder) {
    const cache =
      hasCompiler() && cases.some((it) => ["millions", "products", "chain"].includes(it)) && join(folder, "cache");
    process.env.RANKWISE_NATIVE_CACHE = cache;
    if (cache) runCommand("build-native", pathOf("../rankwise.config.json"));
    const [measured, names] = [[], OPERATIONS.map(({ name }) => name)];
    for (const side of cases.flatMap((it) => SIDES[it] ?? [])) {
      for (const isTransposed of [false, true]) {
        const isLarge = side === SIDES.millions;
        const settings = ["numpy-ts", "arena", "new", ...(isLarge ? ["out"] : [])];
        for (const { name, times } of await race(
          { side, isTransposed, settings, names },
          isLarge ? cache : undefined,
        )) {
          measured.push({ name: `${name}, ${side}²${isTransposed ? " transposed" : ""}`, times });
          yield rowsOf(`Operation: ${measured.at(-1).name}`, times, {}, "ns", 1e6 / side ** 2);
        }
      }
    }
    if (measured.length > 0) yield* summary(measured);
    if (cases.includes("products")) {
      const given = {
        side: 512,
        isTransposed: false,
        settings: ["numpy-ts", "out"],
        names: ["product, float64", "product, float32", "product, summed in float32"],
      };
      for (const { name, times } of await race(given, cache))
        yield rowsOf(`Math: ${name}, 512²`, times, { WebAssembly: { "numpy-ts": 1 }, native: { NumPy: 2.5 } });
    }
    if (cases.includes("chain")) {
      const plugin = rankwise({ native: !!cache });
      process.env.RANKWISE_NATIVE_CACHE = cache;
      const chain = await bundleTo(join(folder, "chain.mjs"), pathOf("loops/chain.js"), [plugin]);
      const given = { side: SIDES.millions, isTransposed: false, settings: ["out"], names: Object.keys(CHAINS), chain };
      for (const { name, times } of await race(given, cache))
        yield rowsOf(`Math: a fused chain of four ${name}, at 10⁷`, times, { WebAssembly: 0.6, native: 0.6 });
    }
    if (cases.includes("overflow")) yield* overflowChecks();
    if (cases.includes("tiny")) yield tinyAdds();
    if (cases.includes("bundle")) yield bundles();
  });
