// Element access in users' own loops.
import ndarray from "ndarray";
import { Array1D, Array2D, Array3D, Array4D } from "rankwise";
import { byNode, checksum, race, rowsOf, sampled } from "../harness.js";
import * as flat from "../loops/flat.js";
import { copyOf, numpyTs, runBoost } from "../peers.js";

const cube = [Float64Array, [128, 128, 128]];
const matrix = [Float64Array, [256, 256]];
const field = [Float32Array, [2048, 2048]];

const WORKLOADS = {
  sum: { title: "Sum, 128³ float64", inputs: [cube], sizes: cube[1] },
  stencil: { title: "7-point stencil, 128³ float64", output: cube, inputs: [cube], sizes: cube[1], border: 2 },
  product: { title: "Matrix product, i-j-k, 256²", output: matrix, inputs: [matrix, matrix], sizes: [256, 256] },
  grey: {
    title: "RGB to grey, 2048²",
    output: [Uint8Array, field[1]],
    inputs: [[Uint8Array, [2048, 2048, 3]]],
    sizes: field[1],
  },
  laplace: { title: "5-point stencil, 2048² float32", output: field, inputs: [field], sizes: field[1], border: 2 },
  normalise: {
    title: "NHWC uint8 to NCHW float32, 16×224²×3",
    output: [Float32Array, [16, 3, 224, 224]],
    inputs: [[Uint8Array, [16, 224, 224, 3]]],
    sizes: [16, 3, 224, 224],
  },
};

const count = (shape) => shape.reduce((a, b) => a * b);
const ours = (data, shape) => [Array1D, Array2D, Array3D, Array4D][shape.length - 1].wrap(data, shape);

function numpyTsArray(data, shape) {
  const array = numpyTs.zeros(shape, data.constructor.name.replace("Array", "").toLowerCase());
  array.data.set(data);
  return {
    array,
    get: (...index) => array.get(index),
    set: (...index) => array.set(index.slice(0, -1), index.at(-1)),
  };
}

function contender(name, [loops, wrap], { output, inputs, sizes }) {
  const data = output && new output[0](count(output[1]));
  const arrays = inputs.map(([Storage, shape]) => wrap(sampled(Storage, count(shape)), shape));
  if (output) arrays.unshift(wrap(data, output[1]));
  return {
    run: () => loops[name](...arrays, ...sizes),
    result: (value) => value ?? checksum(arrays[0].array?.data ?? data),
  };
}

export default async function* () {
  const file = "loops/accessors.js";
  const libraries = {
    flat: [flat, (data) => data],
    checked: [await copyOf(file), ours],
    unchecked: [await copyOf(file, (text) => text.replace(/\.([gs]et)\(/g, ".$1Unchecked(")), ours],
    ndarray: [await copyOf(file), (data, shape) => ndarray(data, shape)],
  };
  const slowPeer = numpyTs && [await copyOf(file), numpyTsArray];
  const boost = runBoost("loops/access.cpp", "-O2");
  const bareBoost = runBoost("loops/access.cpp", "-O2", "-DNDEBUG");
  const targets = { checked: { flat: byNode(2.6, 1.6), ndarray: 1.3 }, unchecked: byNode(1.6, 1.25) };

  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const contenders = Object.entries(libraries).map(([library, parts]) => [library, contender(name, parts, workload)]);
    const boosts = { "Boost -O2": boost[name], "Boost -O2, no asserts": bareBoost[name] };
    const times = race(workload.title, { ...Object.fromEntries(contenders), ...boosts });
    if (slowPeer) {
      // The whole would take a minute, so it runs a few turns of the outer loop, and its time is scaled.
      const { sizes, border = 0 } = workload;
      const turns = Math.ceil(sizes[0] / 64);
      const part = { ...workload, sizes: sizes.with(0, turns + border) };
      const partial = race(workload.title, {
        flat: contender(name, libraries.flat, part),
        peer: contender(name, slowPeer, part),
      });
      times["numpy-ts (scaled)"] = (partial.peer * (sizes[0] - border)) / turns;
    }
    yield rowsOf(workload.title, times, targets);
  }
}
