import { Array1D, Array2D, Array3D } from "rankwise";
import { inspectNpy, readNpy, readNpz, writeNpz } from "rankwise/npy";
import { broadcastTo } from "rankwise/math";
import { expect, test } from "vitest";
import { createRandom } from "../support/random.ts";
import { arrayClass, expectError, upTo } from "../support/arrays.ts";
import { IS_FULL } from "../support/mode.ts";
import { fixture } from "../support/npy.ts";

test.each(["stored", "deflated", "zip64"])(
  "%s.npz gives NumPy's values, and one bad member spoils no other",
  (name) => {
    const archive = readNpz(fixture(`${name}.npz`));
    expect(archive.names.slice(0, 4)).toEqual(["cube", "dx", "words", "é/../f"]);
    expectError(() => archive.array("words", Array1D), "UNSUPPORTED_DTYPE", "strings");
    expect([[...archive.array("cube", Array3D, "int32").values()], archive.scalar("dx")]).toEqual([upTo(24), 0.25]);
    expect(archive.inspect("é/../f")).toEqual({ dtype: "bool", shape: [3, 4], order: "fortran" });
    expect(archive.array("é/../f", Array2D).sub(1).toNested()).toEqual([false, true, true, true]);
    expectError(() => archive.scalar("toString"), "INVALID_ARGUMENT", '"cube", "dx"');
  },
);

test.each([false, true])("names are only text, and the bytes repeat, with compress %s", (compress) => {
  const names = ["__proto__", "../../x", "a.npy", "", "名"];
  const arrays = Object.fromEntries(names.map((name, n) => [name, Array1D.filled([40_000], n)]));
  const bytes = writeNpz(arrays, { compress });
  const archive = readNpz(bytes);
  expect(archive.names.map((name) => [name, archive.array(name, Array1D).get(39_999)])).toEqual(
    names.map((name, n) => [name, n]),
  );
  expect([Buffer.compare(bytes, writeNpz(arrays, { compress })), bytes.length < 100_000]).toEqual([0, compress]);
});

test("a changed element fails the checksum, but only when its member is asked for", () => {
  const bytes = writeNpz({ a: Array1D.zeros([100]), b: Array1D.zeros([1]) });
  bytes[500] ^= 1;
  expect(readNpz(bytes).array("b", Array1D).size).toBe(1);
  expectError(() => readNpz(bytes).array("a", Array1D), "INVALID_FILE", '"a.npy" fails its checksum');
});

test("inflating stops at the limit, and at the size that a member claims", () => {
  const bytes = writeNpz({ a: Array1D.zeros([1e6]) }, { compress: true });
  expectError(() => readNpz(bytes, { maxBytes: 1e6 }).array("a", Array1D), "TOO_LARGE", "raise maxBytes");
  expect(readNpz(bytes, { maxBytes: 0 }).inspect("a").shape).toEqual([1e6]);
  const sizeAt = bytes.length - 22 - 46 - "a.npy".length + 24;
  for (const [size, message] of [
    [1000, "does not inflate to the 1000 bytes"],
    [1e9, "more than the archive holds"],
  ]) {
    new DataView(bytes.buffer).setUint32(sizeAt, size, true);
    expectError(() => readNpz(bytes).array("a", Array1D), "INVALID_FILE", message);
  }
});

test("what cannot be written is refused at once", () => {
  const huge = broadcastTo(Array1D.zeros([1]), [2 ** 28]);
  expectError(() => writeNpz({ a: huge, b: huge }), "TOO_LARGE", "4 GiB");
  expectError(() => writeNpz({ "a\0b": Array1D.zeros([1]) }), "INVALID_ARGUMENT", "NUL");
  expectError(() => writeNpz(new Map()), "INVALID_ARGUMENT", "arrays by name");
  expectError(() => readNpz(fixture("vector.npy")), "INVALID_FILE", "it is a .npy file");
});

const ROUNDS = IS_FULL ? 3000 : 300;
const classFor = ({ shape }) => arrayClass(Math.max(1, Math.min(8, shape.length)));

function attempt(action, outcomes) {
  try {
    action();
    outcomes.loaded++;
  } catch (error) {
    if (!error.code || !(error instanceof RangeError || error instanceof TypeError) || error.code.startsWith("ERR_"))
      throw error;
    outcomes.refused++;
  }
}

test.each([
  "version-2.npy",
  "f2-big-fortran.npy",
  "empty.npy",
  "refused-records.npy",
  "stored.npz",
  "deflated.npz",
  "zip64.npz",
])("every mutation of %s loads or gets one of our errors, and allocates little", (name) => {
  const { between, pick } = createRandom(name.length);
  const original = fixture(name);
  const outcomes = { loaded: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = new Uint8Array(original.subarray(0, round % 10 === 0 ? between(0, original.length) : undefined));
    for (let edits = between(1, 3); edits > 0; edits--) {
      const at = between(0, bytes.length - 1);
      bytes.fill(pick([0, 255, between(0, 255), pick([..."9(),'{}-"]).charCodeAt(0)]), at, at + pick([1, 1, 1, 4, 9]));
    }
    const isSmall = (array) => expect(array.storage.buffer.byteLength).toBeLessThanOrEqual(1032 * original.length);
    attempt(() => {
      if (name.endsWith(".npy")) return isSmall(readNpy(bytes, classFor(inspectNpy(bytes))));
      const archive = readNpz(bytes);
      for (const member of archive.names)
        attempt(() => isSmall(archive.array(member, classFor(archive.inspect(member)))), outcomes);
    }, outcomes);
  }
  expect(outcomes.refused).toBeGreaterThan(ROUNDS / 6);
  expect(outcomes.loaded > 0 || name.startsWith("refused")).toBe(true);
});

test("each read of a member is an array of its own, however the member is aligned", () => {
  for (let name = "a"; name.length <= 8; name += "a") {
    const archive = readNpz(writeNpz({ [name]: Array1D.from([1, 2]) }));
    archive.array(name, Array1D).fill(9);
    expect(archive.array(name, Array1D).toNested()).toEqual([1, 2]);
  }
});
