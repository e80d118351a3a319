// Making views, and the bracket forms.
import ndarray from "ndarray";
import { Array3D, indices, range } from "rankwise";
import { compare, sampled } from "../harness.js";

const CALLS = 100_000;
const a = Array3D.wrap(sampled(Float64Array, 64 ** 3), [64, 64, 64]);
const peer = ndarray(a.data, [64, 64, 64]);

/** Every view is stored, so that the engine cannot skip making it. */
const kept = Array(16).fill(null);

function peerSlices() {
  let total = 0;
  for (let n = 0; n < CALLS; n++)
    total += (kept[n & 15] = peer
      .hi(60, 64, 40 + (n & 7))
      .lo(2, 0, 4)
      .pick(null, n & 63, null)).get(1, 1);
  return total;
}

function slices() {
  let total = 0;
  for (let n = 0; n < CALLS; n++)
    total += (kept[n & 15] = a.slice(range(2, 60), n & 63, range(4, 40 + (n & 7)))).get(1, 1);
  return total;
}

function bracketSlices() {
  let total = 0;
  for (let n = 0; n < CALLS; n++)
    total += (kept[n & 15] = a[indices[range(2, 60)][n & 63][range(4, 40 + (n & 7))]]).get(1, 1);
  return total;
}

function gets() {
  let total = 0;
  for (let n = 0; n < CALLS; n++) total += a.get(n & 63, 2, n & 7);
  return total;
}

function bracketGets() {
  let total = 0;
  for (let n = 0; n < CALLS; n++) total += a[n & 63][2][n & 7];
  return total;
}

export default function* () {
  const slicers = { ndarray: { run: peerSlices }, slice: { run: slices }, "a[indices[…]]": { run: bracketSlices } };
  yield compare("A 2-D slice of rank 3", slicers, { slice: 0.6 }, CALLS);
  yield compare("One element of rank 3", { get: { run: gets }, "a[i][j][k]": { run: bracketGets } }, {}, CALLS);
}
