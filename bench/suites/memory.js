// Memory beyond the elements, and how time grows with size.
import { Array3D, range } from "rankwise";
import { limitRow, race, rowsOf } from "../harness.js";

/** The bytes that stay in use while what `make` gives is alive. */
function bytesOf(make) {
  const used = () => {
    for (let n = 0; n < 3; n++) globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const held = [];
  const before = used();
  held.push(make());
  return (used() - before) / held.length;
}

const VIEWS = 100_000;

export default function* () {
  const elements = {
    Float64Array: bytesOf(() => new Float64Array(256 ** 3)),
    Array3D: bytesOf(() => Array3D.zeros([256, 256, 256])),
  };
  yield rowsOf("Memory of 256³ float64", elements, { Array3D: 1.01 }, "MB", 1e-6);

  const small = Array3D.filled([50, 320, 320], 1);
  const large = Array3D.filled([500, 320, 320], 1);
  const viewsOf = (a) => bytesOf(() => Array.from({ length: VIEWS }, () => a.slice(range(), range(1, 9), range())));
  const views = { "of 5 million elements": viewsOf(small), "of 51 million": viewsOf(large) };
  yield rowsOf("Memory of a rank-3 view", views, { "of 51 million": 1.05 }, "B", 1 / VIEWS);

  const copying = (a) => {
    const to = a.clone();
    return {
      run: () => to.fill(0).assign(a.flip(2)),
      result: () => to.data.reduce((sum, value) => sum + value) / a.size,
    };
  };
  const times = race("Growth", { small: copying(small), large: copying(large) });
  yield [limitRow("fill and assign, 10× the size", "time per element", times.large / times.small / 10, "×", 1.5)];
}
