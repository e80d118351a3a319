// rankwise/linalg, fft, image and csv on ordinary arrays and one thread, in WebAssembly, against their peers.
import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import FFT from "fft.js";
import * as ml from "ml-matrix";
import { Array1D, Array2D, Array3D } from "rankwise";
import { writeCsv } from "rankwise/csv";
import { fftn, rfftn } from "rankwise/fft";
import * as image from "rankwise/image";
import * as linalg from "rankwise/linalg";
import { add, divide, eye, greater, matmul } from "rankwise/math";
import { createRandom } from "rankwise/random";
import { checksum, limitRow, meanRow, race, rowsOf } from "../harness.js";
import { resultOf } from "../isolated/child.js";
import { inFolder, scratch } from "../paths.js";
import { numpyTs as np, runNumpy } from "../peers.js";
import { ALGEBRA, FILTERS, TRANSFORMS } from "../science-cases.js";

export const CASES = ["linalg", "fft", "image", "csv"];

np?.configureWasm({ maxMemory: 1500 * 2 ** 20 });

const CLASSES = [undefined, Array1D, Array2D, Array3D];

/** The sum of all magnitudes, which depends neither on signs nor on the order of columns. */
function totalOf(result) {
  if (typeof result === "number") return Math.abs(result);
  let total = 0;
  for (const it of result.data ?? (result.length ? result : Object.values(result))) total += totalOf(it);
  return total;
}

/** A contender that calls `run` so many times. numpy-ts gets its memory back at once. */
function repeated(count, run, result = totalOf) {
  let last;
  return {
    run() {
      for (let n = 0; n < count; n++) {
        if (last?.dispose) last.dispose();
        else if (last?.constructor === Object) for (const it of Object.values(last)) it.dispose?.();
        last = run();
      }
      return last;
    },
    result,
    tolerance: 1e-6,
  };
}

/** The rows of each `[name, contenders, calls]`, and then the mean of our time against that of the faster peer. */
function* against(title, cases, wanted, most) {
  const [ratios, names] = [[], []];
  for (const [name, contenders, count = 1] of cases) {
    const { rankwise, ...others } = race(name, contenders);
    const peers = Object.entries(others).sort((a, b) => a[1] - b[1]);
    if (peers.length > 0) ratios[names.push(name) - 1] = rankwise / peers[0][1];
    yield rowsOf(`Library: ${name}`, { ...Object.fromEntries(peers), rankwise }, {}, "ms", 1 / count);
  }
  if (ratios.length === 0) return;
  const worst = Math.max(...ratios);
  yield [
    meanRow(title, "geometric mean", ratios, wanted, most),
    ["", "the worst", `${worst.toFixed(2)}× (${names[ratios.indexOf(worst)]})`],
  ];
}

function* algebra() {
  const outrun = new Set();
  for (const side of [64, 512]) {
    const random = createRandom(side);
    // With this scale, the determinant is a float.
    const a = divide(random.normal([side, side]), Math.sqrt(side / Math.E));
    const [operands, b] = [{ a, s: add(matmul(a, a.transpose()), eye(side)) }, random.normal([side])];
    const count = side === 64 ? 10 : 1;
    for (const it of ALGEBRA) {
      const own = operands[it.operand];
      const [matrix, column] = [new ml.Matrix(own.toNested()), ml.Matrix.columnVector(b.toNested())];
      const theirs = np && [own, b].map((each) => np.array(each.toNested()));
      const contenders = {
        rankwise: repeated(count, () => it.ours(linalg, own, b)),
        "ml-matrix": repeated(count, () => it["ml-matrix"](ml, matrix, column)),
        "numpy-ts": np && repeated(count, () => it["numpy-ts"](np.linalg, ...theirs)),
      };
      // Where numpy-ts is far behind the other peer at 64², one call at 512² takes it minutes.
      if (outrun.has(it)) delete contenders["numpy-ts"];
      const times = side === 64 && race(it.name, contenders);
      if (times && times["numpy-ts"] > 4 * times["ml-matrix"]) outrun.add(it);
      yield [`${it.name}, ${side}²`, contenders, count];
    }
  }
}

/** fft.js has one axis and powers of 2. It writes into arrays that are made once. */
function fftJs(pairs, real, [height, width]) {
  const plan = new FFT(height);
  const [out, lane, done] = [pairs.length, 2 * height, 2 * height].map((it) => new Float64Array(it));
  const across = real ? height / 2 + 1 : height;
  if (!width)
    return () => (real ? plan.realTransform(out, real) : plan.transform(out, pairs), out.subarray(0, 2 * across));
  return () => {
    for (let i = 0; i < height; i++) {
      if (real) plan.realTransform(done, real.subarray(i * width, (i + 1) * width));
      else plan.transform(done, pairs.subarray(2 * i * width, 2 * (i + 1) * width));
      out.set(done.subarray(0, 2 * across), 2 * i * across);
    }
    for (let j = 0; j < 2 * across; j += 2) {
      for (let i = 0; i < 2 * height; i += 2) {
        lane[i] = out[i * across + j];
        lane[i + 1] = out[i * across + j + 1];
      }
      plan.transform(done, lane);
      for (let i = 0; i < 2 * height; i += 2) {
        out[i * across + j] = done[i];
        out[i * across + j + 1] = done[i + 1];
      }
    }
    return out.subarray(0, 2 * height * across);
  };
}

function* transforms() {
  for (const { name, shape, isReal } of TRANSFORMS) {
    const random = createRandom(1);
    const [re, im] = [random.normal(shape), random.normal(shape)];
    const pairs = new Float64Array(2 * re.size).map((_, n) => (n & 1 ? im : re).data[n >> 1]);
    const theirs = np?.zeros(shape, isReal ? "float64" : "complex128");
    theirs?.data.set(isReal ? re.data : pairs);
    const [count, own] = [Math.ceil(200_000 / re.size), `${isReal ? "r" : ""}fft${shape.length > 1 ? 2 : ""}`];
    const contenders = {
      rankwise: repeated(count, () => (isReal ? rfftn(re) : fftn({ re, im }))),
      "fft.js": shape[0] % 2 === 0 && repeated(count, fftJs(pairs, isReal && re.data, shape)),
      "numpy-ts": np && repeated(count, () => np.fft[own](theirs)),
    };
    yield [`FFT, ${name}`, contenders, count];
  }
}

function* filters() {
  for (const shape of [
    [2048, 2048],
    [256, 256, 256],
  ]) {
    const Class = CLASSES[shape.length];
    const [a, w] = [
      Class.zeros(shape, { dtype: "float32" }),
      Class.zeros(shape.map(() => (shape.length === 2 ? 5 : 3))),
    ];
    a.data.forEach((_, n, all) => (all[n] = ((n * n) % 10007) / 64));
    w.data.forEach((_, n, all) => (all[n] = 1 + (n % 7) / 8));
    const mask = greater(image.uniformFilter(a, 4, { dtype: "float64" }), 78.2001);
    const points = Array3D.generate(
      [shape.length, 1024, 1024],
      (axis, i, j) => ((axis + 1) * i + (3 - axis) * j - 200.5) * (shape[0] / 3700),
    );
    const scipy = runNumpy("loops/filters.py", JSON.stringify([shape, FILTERS.map(({ python }) => python)]));
    for (const [n, { name, ours }] of FILTERS.entries()) {
      const contenders = { SciPy: scipy[n], rankwise: repeated(1, () => ours(image, { a, w, mask, points })) };
      yield [`${name}, ${shape[0]}${shape.length === 2 ? "²" : "³"}`, contenders];
    }
  }
}

/** Files of 25 and 100 MB, of measurements with up to five digits. */
async function* tables(folder) {
  if (!existsSync("/proc/self/status")) return console.error("CSV is left out: it needs Linux's count of memory.");
  // The count of elements is a multiple of the checksum's period.
  const part = divide(createRandom(2).integers(-99_999, 99_999, [13_000, 10]), 100);
  const [path, text, runs] = [join(folder, "table.csv"), writeCsv(part), []];
  appendFileSync(path, "a,b,c,d,e,f,g,h,i,j\n");
  let parts = 0;
  for (const size of [25e6, 100e6]) {
    for (; parts * text.length < size; parts++) appendFileSync(path, text);
    const run = await resultOf("isolated/csv.js", [path]);
    if (!(Math.abs(run.total / (parts * checksum(part.data)) - 1) < 1e-6)) throw new Error("the CSV was read wrongly");
    runs.push(run);
  }
  const [small, large] = runs;
  yield [
    limitRow("CSV: reading 100 MB", "time", large.ms, "ms"),
    limitRow("", "time for a byte, against 25 MB", (large.ms * small.bytes) / large.bytes / small.ms, "×", 1.25),
    limitRow("", "peak memory with the file, against its size", large.peak / large.bytes, "×", 3),
  ];
}

export default (cases, options) =>
  inFolder(join(scratch, "science"), options, async function* (folder) {
    process.env.RANKWISE_NATIVE_CACHE = join(folder, "none");
    if (cases.includes("linalg"))
      yield* against(
        "Linear algebra, against the faster of ml-matrix and numpy-ts",
        algebra(),
        2 * ALGEBRA.length,
        0.8,
      );
    if (cases.includes("fft"))
      yield* against("FFT, against the faster of fft.js and numpy-ts", transforms(), TRANSFORMS.length, 1);
    if (cases.includes("image")) yield* against("Filters, against SciPy", filters(), 2 * FILTERS.length, 0.7);
    if (cases.includes("csv")) yield* tables(folder);
  });
