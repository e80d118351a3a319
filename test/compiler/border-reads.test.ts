// getWrapped and getClamped in users' loops.
import { afterAll, expect, onTestFinished, test } from "vitest";
import { createSuite, moduleOf, observe } from "./harness.ts";
import { EACH, testTable } from "./table.ts";

const IMPORT = `import { getClamped, getWrapped, getWrapped as around } from "rankwise/image";
import * as im from "rankwise/image"; import * as rw from "rankwise";\n---\n`;
const stencil = (read) =>
  `${IMPORT}${EACH} out.set(i, j, ${read}(a, i - 1, j) + ${read}(a, i, j + 2) - ${read}(a, i + 1, j - 1));`;

testTable({
  webassembly: {
    wrapped: stencil("getWrapped"),
    clamped: stencil("getClamped"),
    "under another name": stencil("around"),
    "through a namespace": stencil("im.getClamped"),
    "of a slice whose selectors come through a namespace": `${IMPORT}${EACH} out.set(i, j, im.getWrapped(a.slice(rw.range(1, rw.fromEnd(1)), rw.rest), i, j));`,
    "with bases, and far outside": `${IMPORT}const b = a.reindex([-3, 5]); ${EACH} out.set(i, j, getWrapped(b, i - 1000, j) * getClamped(b, i, 3 * j));`,
    "as the only use of an array": `${IMPORT}let sum = 0; ${EACH} sum += getClamped(a, i - 1, j + 1); return sum;`,
  },
  guarded: {
    "a member of an object that only has the namespace's type": `${IMPORT}const own: typeof im = { ...im, getWrapped: () => 7 }; ${EACH} out.set(i, j, own.getWrapped(a, i, j));`,
  },
  throws: {
    "a fraction": `${IMPORT}${EACH} out.set(i, j, getWrapped(a, i, j / 2));`,
    NaN: `${IMPORT}${EACH} out.set(i, j, getClamped(a, i > 3 ? NaN : i, j));`,
    "an empty array": `${IMPORT}const none = a.slice(range(0, 0), range()); ${EACH} out.set(i, j, getClamped(none, i, j));`,
  },
});

const suite = createSuite({ getWrapped: moduleOf(stencil("getWrapped")), getClamped: moduleOf(stencil("getClamped")) });
afterAll(suite.remove);

test.each(["getWrapped", "getClamped"])("%s leaves an interior that runs in vectors", (name) => {
  expect(suite.compile(name).report).toMatch(/run at a time/);
});

test.each([64, 300, 1500])("the same holds where the loops end at the constant %i", (side) => {
  const READS = [
    "getWrapped(a, i - 1, j) + getWrapped(a, i, j + 1)",
    "getClamped(a, i + 1, j + 1)",
    "a.get(i, (j + 1) % a.shape[1]) + a.get(i, Math.min(j + 2, a.shape[1] - 1))",
  ];
  const sourceOf = (
    read,
  ) => `import { Array2D } from "rankwise"; import { getClamped, getWrapped } from "rankwise/image";
    export function run() {
      const a = Array2D.zeros([${side}, ${side}]).fill(1), out = Array2D.zeros([${side}, ${side}]);
      for (let i = 0; i < ${side}; i++) for (let j = 0; j < ${side}; j++) out.set(i, j, ${read});
      return out.get(${side - 1}, ${side - 1});
    }`;
  const own = createSuite(Object.fromEntries(READS.map((it) => [it, sourceOf(it)])));
  onTestFinished(own.remove);
  for (const read of READS) {
    const program = own.compile(read);
    const { ran, seen } = observe(program, program.compiled, { forced: "wasmRegion", isAlone: true });
    expect(ran, read).toEqual(["simd"]);
    expect(seen).toEqual(observe(program, program.original).seen);
  }
});
