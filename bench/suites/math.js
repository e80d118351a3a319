// rankwise/math against flat loops and its peers. Where a library can write into an existing array, it does.
import ndarray from "ndarray";
import ops from "ndarray-ops";
import { Array2D } from "rankwise";
import * as m from "rankwise/math";
import { checksum, compare, limitRow, sampled } from "../harness.js";
import { NUMBER_DTYPES } from "../every-dtype.js";
import * as kernels from "../loops/flat-kernels.js";
import { numpyTs as np, runNumpy } from "../peers.js";
import { bundleSize } from "./size.js";

const N = 2048;
const ours = (data, side = N) => Array2D.wrap(data, [side, side]);
const theirs = (data, side = N) => ndarray(data, [side, side]);

function numpyTsArray(data, side = N) {
  const array = np.zeros([side, side], data.constructor.name.replace("Array", "").toLowerCase());
  array.data.set(data);
  unfreed.push(array);
  return array;
}

/** numpy-ts keeps arrays in a memory of its own, which fills up unless they are freed. */
const unfreed = [];

function disposing(operation) {
  let last;
  return (...arrays) => {
    last?.dispose?.();
    last = operation(...arrays);
    unfreed[3] = last;
    return last;
  };
}

const flat = {
  add(out, a, b) {
    for (let p = 0; p < a.length; p++) out[p] = a[p] + b[p];
    return out;
  },
  addTransposed(out, a, b) {
    for (let i = 0; i < N; i++) for (let j = 0; j < N; j++) out[i * N + j] = a[i * N + j] + b[j * N + i];
    return out;
  },
  addRow(out, a, b) {
    for (let i = 0; i < N; i++) for (let j = 0; j < N; j++) out[i * N + j] = a[i * N + N - 1 - j] + b[j];
    return out;
  },
  scale(out, a) {
    for (let p = 0; p < a.length; p++) out[p] = a[p] * 0.5;
    return out;
  },
  sqrt(out, a) {
    for (let p = 0; p < a.length; p++) out[p] = Math.sqrt(a[p]);
    return out;
  },
  less(out, a) {
    for (let p = 0; p < a.length; p++) out[p] = +(a[p] < 100);
    return out;
  },
  sum(_, a) {
    let total = 0;
    for (let p = 0; p < a.length; p++) total += a[p];
    return total;
  },
  sumBytes(_, a) {
    let total = 0;
    for (let p = 0; p < a.length; p++) total += a[p];
    return total;
  },
  sumDown(_, a) {
    const totals = new Float64Array(N);
    for (let i = 0; i < N; i++) for (let j = 0; j < N; j++) totals[j] += a[i * N + j];
    return totals;
  },
  sumAcross(_, a) {
    const totals = new Float64Array(N);
    for (let i = 0; i < N; i++) {
      let total = 0;
      for (let j = 0; j < N; j++) total += a[i * N + j];
      totals[i] = total;
    }
    return totals;
  },
  max(_, a) {
    let best = -Infinity;
    for (let p = 0; p < a.length; p++) if (a[p] > best) best = a[p];
    return best;
  },
  argmax(_, a) {
    const places = new Float64Array(N);
    for (let i = 0; i < N; i++) {
      let best = -Infinity;
      for (let j = 0; j < N; j++) {
        if (a[i * N + j] > best) {
          best = a[i * N + j];
          places[i] = j;
        }
      }
    }
    return places;
  },
  matmul(out, a, b) {
    kernels.product(out.fill(0), a, b, 512, 512);
    return out;
  },
};

/** The title, then the operation in rankwise, ndarray-ops and numpy-ts, then what differs from float64 at 2048². */
const WORKLOADS = {
  add: ["add", (out, a, b) => m.add(a, b, { out }), ops.add, (_, a, b) => np.add(a, b)],
  addTransposed: [
    "add, one transposed",
    (out, a, b) => m.add(a, b.transpose(), { out }),
    (out, a, b) => ops.add(out, a, b.transpose(1, 0)),
    (_, a, b) => np.add(a, b.T),
  ],
  addRow: [
    "add, mirrored plus a row",
    (out, a, b) => m.add(a.flip(1), b.sub(0), { out }),
    (out, a, b) => ops.add(out, a.step(1, -1), ndarray(b.data, [N, N], [0, 1])),
  ],
  scale: [
    "uint8 times a scalar, to float32",
    (out, a) => m.multiply(a, 0.5, { out }),
    (out, a) => ops.muls(out, a, 0.5),
    null,
    { From: Uint8Array, To: Float32Array },
  ],
  sqrt: ["sqrt", (out, a) => m.sqrt(a, { out }), (out, a) => ops.sqrt(out, a), (_, a) => np.sqrt(a)],
  less: [
    "less than a scalar",
    (out, a) => m.less(a, 100, { out: Array2D.wrap(out.data, out.shape, { dtype: "bool" }) }),
    (out, a) => ops.lts(out, a, 100),
    (_, a) => np.less(a, 100),
    { To: Uint8Array },
  ],
  sum: ["sum", (_, a) => m.sum(a), (_, a) => ops.sum(a), (_, a) => np.sum(a)],
  sumBytes: ["sum of uint8", (_, a) => m.sum(a), (_, a) => ops.sum(a), null, { From: Uint8Array }],
  sumDown: ["sum along axis 0", (_, a) => m.sum(a, { axis: 0 }), null, (_, a) => np.sum(a, 0)],
  sumAcross: ["sum along axis 1", (_, a) => m.sum(a, { axis: 1 }), null, (_, a) => np.sum(a, 1)],
  max: ["max", (_, a) => m.max(a), (_, a) => ops.sup(a), (_, a) => np.max(a)],
  argmax: ["argmax along axis 1", (_, a) => m.argmax(a, { axis: 1 }), null, (_, a) => np.argmax(a, 1)],
  matmul: [
    "matmul",
    (out, a, b) => m.matmul(a, b, { out }),
    null,
    (_, a, b) => np.matmul(a, b),
    { side: 512, target: 0.25 },
  ],
};

function useEveryDtype() {
  for (const dtype of NUMBER_DTYPES) {
    const a = Array2D.filled([9, 9], 1, { dtype });
    for (let n = 0; n < 100; n++) {
      for (const operation of [m.add, m.multiply, m.less]) for (const b of [a, a.transpose(), 2]) operation(a, b);
      for (const operation of [m.sum, m.max, m.argmax, m.sqrt])
        for (const options of [{}, { axis: 0 }]) operation(a, options);
      ops.add(theirs(a.clone().data, 9), theirs(a.data, 9), theirs(a.data, 9));
    }
  }
}

const CALLS = 50_000;

function smallAdds() {
  const made = (wrap) => [0, 0, 0].map(() => wrap(sampled(Float64Array, 16), 4));
  const [[out, a, b], [peerOut, x, y]] = [made(ours), made(theirs)];
  const contenders = {
    "ndarray-ops": {
      run() {
        for (let n = 0; n < CALLS; n++) ops.add(peerOut, x, y);
        return checksum(peerOut.data);
      },
    },
    rankwise: {
      run() {
        for (let n = 0; n < CALLS; n++) m.add(a, b, { out });
        return checksum(out.data);
      },
    },
  };
  return compare("Math: add, 4×4", contenders, { rankwise: 2 }, CALLS);
}

export default function* () {
  useEveryDtype();
  const numpy = runNumpy("loops/operations.py");
  for (const [name, [title, mine, peer, peerTs, more]] of Object.entries(WORKLOADS)) {
    const { From = Float64Array, To = Float64Array, side = N, target = 1.3 } = more ?? {};
    const contender = (operation, wrap) => {
      const arrays =
        operation &&
        [new To(side * side), sampled(From, side * side), sampled(From, side * side)].map((data) => wrap(data, side));
      const result = (value) => (typeof value === "number" ? value : checksum(value.data ?? value));
      return operation && { run: () => operation(...arrays), result, tolerance: 1e-9 };
    };
    const contenders = {
      flat: contender(flat[name], (data) => data),
      rankwise: contender(mine, ours),
      "ndarray-ops": contender(peer, theirs),
      "numpy-ts": np && contender(peerTs && disposing(peerTs), numpyTsArray),
      NumPy: numpy[name] && { ...numpy[name], tolerance: 1e-9 },
    };
    yield compare(`Math: ${title}, ${side}²`, contenders, { rankwise: target });
    for (const array of unfreed.splice(0)) array.dispose?.();
  }
  yield smallAdds();
  const sizeOf = (names) => bundleSize(`export ${names} from "rankwise/math";`);
  const all = sizeOf("*");
  yield [
    limitRow("Bundle of rankwise/math, gzipped", "only sum", sizeOf("{ sum }"), "kB"),
    limitRow("", "everything", all, "kB"),
  ];
}
