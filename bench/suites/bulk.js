// fill, assign and clone, against the best simple flat code for each layout.
import { Array2D, Array3D, range } from "rankwise";
import { checksum, compare, sampled } from "../harness.js";

const N = 2048;
const all = range();
const square = (Storage) => Array2D.wrap(sampled(Storage, N * N), [N, N]);
const image = (channels) => Array3D.wrap(sampled(Uint8Array, N * N * channels), [N, N, channels]);
const doubles = () => square(Float64Array);

/** Each case has makers for its target and source, and the operation done flat and by rankwise. */
const CASES = {
  "fill, dense": [doubles, null, (to) => to.fill(7), (to) => to.fill(7)],
  "fill, interior": [
    doubles,
    null,
    (to) => {
      for (let i = 1; i < N - 1; i++) to.fill(7, i * N + 1, i * N + N - 1);
    },
    (to) => to.slice(range(1, N - 1), range(1, N - 1)).fill(7),
  ],
  "fill, reversed and strided": [
    doubles,
    null,
    (to) => {
      for (let i = 0; i < N; i++) for (let j = 1; j < N; j += 2) to[i * N + j] = 7;
    },
    (to) => to.slice(all.stride(-1), all.stride(-2)).fill(7),
  ],
  "fill, RGB of RGBA": [
    () => image(4),
    null,
    (to) => {
      for (let p = 0; p < N * N * 4; p += 4) to[p] = to[p + 1] = to[p + 2] = 7;
    },
    (to) => to.slice(all, all, range(0, 3)).fill(7),
  ],
  "assign, dense": [doubles, doubles, (to, from) => to.set(from), (to, from) => to.assign(from)],
  "assign, mirrored": [
    doubles,
    doubles,
    (to, from) => {
      for (let i = 0; i < N; i++) for (let j = 0; j < N; j++) to[i * N + j] = from[i * N + N - 1 - j];
    },
    (to, from) => to.assign(from.flip(1)),
  ],
  "assign, RGBA to RGB": [
    () => image(3),
    () => image(4),
    (to, from) => {
      for (let p = 0; p < N * N; p++) {
        to[3 * p] = from[4 * p];
        to[3 * p + 1] = from[4 * p + 1];
        to[3 * p + 2] = from[4 * p + 2];
      }
    },
    (to, from) => to.assign(from.slice(all, all, range(0, 3))),
  ],
  "assign, uint8 to float32": [
    () => square(Float32Array),
    () => square(Uint8Array),
    (to, from) => to.set(from),
    (to, from) => to.assign(from),
  ],
  "assign, uint8 HWC to float32 CHW": [
    () => Array3D.zeros([3, N, N], { dtype: "float32" }),
    () => image(3),
    (to, from) => {
      for (let c = 0; c < 3; c++) for (let p = 0; p < N * N; p++) to[c * N * N + p] = from[3 * p + c];
    },
    (to, from) => to.assign(from.transpose(2, 0, 1)),
  ],
  "assign, transposed": [
    doubles,
    doubles,
    (to, from) => {
      for (let i = 0; i < N; i++) for (let j = 0; j < N; j++) to[i * N + j] = from[j * N + i];
    },
    (to, from) => to.assign(from.transpose()),
    0.75,
  ],
  "clone, dense": [null, doubles, (_, from) => from.slice(), (_, from) => from.clone()],
  "clone, strided": [
    null,
    doubles,
    (_, from) => {
      const to = new Float64Array((N * N) / 2);
      for (let i = 0; i < N; i++) for (let j = 0; j < N / 2; j++) to[i * (N / 2) + j] = from[i * N + 2 * j];
      return to;
    },
    (_, from) => from.slice(all, all.stride(2)).clone(),
  ],
};

export default function* () {
  for (const [title, [makeTarget, makeSource, flat, ours, target = 1.3]] of Object.entries(CASES)) {
    const from = makeSource?.();
    const [flatTo, to] = [makeTarget?.().fill(1).data, makeTarget?.().fill(1)];
    const contenders = {
      flat: { run: () => flat(flatTo, from?.data), result: (made) => checksum(flatTo ?? made) },
      rankwise: { run: () => ours(to, from), result: (made) => checksum((to ?? made).data) },
    };
    yield compare(`${title}, 2048²`, contenders, { rankwise: target });
  }
}
