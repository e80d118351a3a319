// Compiled kernels, against flat JavaScript, their own source, and Boost.
import { Arena, Array2D, Array3D, lastBackend } from "rankwise";
import { checksum, compare, sampled } from "../harness.js";
import * as flat from "../loops/flat-kernels.js";
import { runBoost } from "../peers.js";
import { load } from "../project.js";

const volumes = {
  Storage: Float64Array,
  side: 128,
  shapes: (n) => Array(2).fill([n, n, n]),
  more: [0.1],
  targets: [0.75, 0.33],
};
const images = { Storage: Uint8Array, side: 2048, shapes: (n) => Array(2).fill([n, n]), targets: [1, 0.5] };

const WORKLOADS = {
  heat: { title: "7-point stencil, 128³ float64", ...volumes },
  smooth: { title: "27-point stencil, 128³ float64", ...volumes },
  product: {
    title: "matrix product, i-k-j, 256²",
    Storage: Float64Array,
    side: 256,
    shapes: (n) => Array(3).fill([n, n]),
    targets: [0.3, 0.3],
  },
  grey: {
    title: "RGB to grey, 2048²",
    ...images,
    shapes: (n) => [
      [n, n],
      [n, n, 3],
    ],
  },
  blur: { title: "3×3 blur, 2048² float32", ...images, Storage: Float32Array },
  life: { title: "Life, 2048² uint8", ...images, prepare: (value) => Number(value % 3 === 0) },
};

/** The arrays of a workload: the first is the output. */
function arraysOf({ Storage, shapes, prepare = (value) => value }, side, allocator) {
  return shapes(side).map((shape, n) => {
    const size = shape.reduce((a, b) => a * b);
    const data = n === 0 ? new Storage(size) : sampled(Storage, size).map(prepare);
    return (shape.length === 2 ? Array2D : Array3D).wrap(data, shape).clone({ allocator });
  });
}

/** Makes the first call as on a page that forbids WebAssembly, so that this copy of the kernel stays in JavaScript. */
function forbidding(run) {
  const { Module } = WebAssembly;
  return () => {
    WebAssembly.Module = undefined;
    run();
    WebAssembly.Module = Module;
  };
}

export default async function* () {
  const output = "../.cache/bench/project/kernels/loops.ts";
  const [source, compiled, inJavaScript] = [
    await load("project/loops.kernel.ts"),
    await load(output),
    await load(output),
  ];
  const boost = runBoost("loops/kernels.cpp", "-O2", "-DNDEBUG");
  const limit = runBoost("loops/kernels.cpp", "-O3", "-march=native", "-DNDEBUG");

  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const { title, side, more = [], targets } = workload;
    const contender = (call, { size = side, allocator, backends, wrap = (run) => run } = {}) => {
      const arrays = arraysOf(workload, size, allocator);
      return {
        run: wrap(() => call(...arrays, ...more)),
        result() {
          if (backends && !backends.includes(lastBackend()))
            throw new Error(`${name} ran as ${lastBackend()}, not ${backends}`);
          return checksum(arrays[0].data);
        },
      };
    };
    const byHand = (...args) => flat[name](...args.flatMap((it) => it.data ?? []), ...args[0].shape, ...more);
    const isStencil = more.length > 0 && boost[name];
    yield compare(
      `Kernel: ${title}`,
      {
        flat: contender(byHand),
        "its source": contender(source[name]),
        "JavaScript back end": contender(inJavaScript[name], { backends: ["javascript"], wrap: forbidding }),
        "ordinary arrays": contender(compiled[name], { backends: ["simd", "javascript"] }),
        "in an arena": contender(compiled[name], { allocator: new Arena(40e6), backends: ["simd"] }),
        "Boost -O2, no asserts": boost[name],
        "Boost -O3 -march=native": limit[name],
      },
      {
        "JavaScript back end": 1.15,
        "ordinary arrays": targets[0],
        "in an arena": { flat: targets[1], ...(isStencil && { "Boost -O2, no asserts": 1 }) },
      },
    );

    const CALLS = 2000;
    const small = {
      size: 8,
      wrap: (run) => () => {
        for (let n = 0; n < CALLS; n++) run();
      },
    };
    yield compare(
      "The same, with sides of 8",
      { "its source": contender(source[name], small), compiled: contender(compiled[name], small) },
      { compiled: 1 },
      CALLS,
    );
  }
}
