import ndarray from "ndarray";
import { Array1D, Array2D, Array3D, Array4D, range } from "rankwise";

export const NUMBER_DTYPES = [
  "int8",
  "uint8",
  "uint8clamped",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "float32",
  "float64",
];
const VALUES = {
  ...Object.fromEntries(NUMBER_DTYPES.map((dtype) => [dtype, 1])),
  int64: 1n,
  uint64: 1n,
  bool: true,
  generic: "x",
};

/** Runs every dtype through everything that is measured, as a real program would have. Shared code is slow after that. */
export function useEveryDtype() {
  for (const Class of [Array1D, Array2D, Array3D, Array4D]) {
    const shape = Array(Class.rank).fill(4);
    const index = shape.map(() => 1);
    const inner = shape.map((_, axis) => (axis === 1 ? 2 : range(1, 3)));
    for (const [dtype, value] of Object.entries(VALUES)) {
      const a = Class.filled(shape, value, { dtype });
      const peer = ndarray(a.data, shape);
      for (let n = 0; n < 200; n++) {
        a.set(...index, a.get(...index));
        a.setUnchecked(...index, a.getUnchecked(...index));
        a.slice(...inner).fill(value);
        a.assign(a.transpose().clone().flip(0)).equals(a);
        if (NUMBER_DTYPES.includes(dtype)) Class.from(a, { dtype: NUMBER_DTYPES[n % NUMBER_DTYPES.length] });
        peer.set(...index, peer.get(...index));
        peer.hi(3).lo(1).pick(1);
      }
    }
  }
}
