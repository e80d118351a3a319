// The process of one textbook loop: textbook.js RACE
// RACE is JSON. It times the loop's flat twin, the programs `twins`, and the bundle `kernel` in each setting of `ours`.
// Each call starts from the same inputs. Results may differ by `tolerance`, as a share of the largest.
import { pathToFileURL } from "node:url";
import * as rankwise from "rankwise";
import { lastThreads, startThreads } from "rankwise/threads";
import { bytesOf, twinRunner } from "../c-twins.js";
import { cases } from "../yardstick/loops/cases.js";

const USUAL = { "ordinary arrays": {}, "in an arena": { arena: "own" } };

const { name, kernel: kernelFile, rounds, twins, ours = USUAL, tolerance = 0 } = JSON.parse(process.argv[2]);
const { sizes, args, libm } = cases[name];
const [flat] = Object.values(await import(`../yardstick/loops/flat/${name}.js`));
// One instance of the bundle finds its native code, and the other looks in a cache that has none.
const instanceOf = async (query) => Object.values(await import(`${pathToFileURL(kernelFile)}?${query}`))[0];
const [kernel, nativeKernel] = [await instanceOf("plain"), await instanceOf("native")];
const cache = process.env.RANKWISE_NATIVE_CACHE;
if (Object.values(ours).some(({ threads }) => threads)) await startThreads(2);

const sameBits = (a, b) => bytesOf(a).equals(bytesOf(b));

/** Gives an argument its name and its first contents. A scalar's are one element. */
function initialise([label, spec]) {
  if (typeof spec === "number") return { label, initial: Float64Array.of(spec) };
  if ("int" in spec) return { label, initial: Int32Array.of(spec.int) };
  const { Storage, shape, init } = spec;
  const [rows, columns = 1, ...rest] = shape;
  const depth = rest.reduce((a, b) => a * b, 1);
  const initial = new Storage(rows * columns * depth);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      for (let k = 0; k < depth; k++) initial[at++] = init(i, j);
    }
  }
  return { label, shape, initial };
}

const inputs = Object.entries(args(sizes)).map(initialise);

// Flat code and ordinary arrays share their storage; the arena has its own.
const plain = inputs.map(({ initial }) => initial.slice());
const flatArgs = [...Object.values(sizes), ...inputs.map(({ shape }, i) => (shape ? plain[i] : plain[i][0]))];
const ordinaryArgs = inputs.map(({ shape }, i) =>
  shape ? rankwise[`Array${shape.length}D`].wrap(plain[i], shape) : plain[i][0],
);
const shared = Object.values(ours).some(({ arena }) => arena === "shared");
const allocator = new rankwise.Arena(
  inputs.reduce((sum, { initial }) => sum + initial.byteLength + 64, 0),
  { shared },
);
const arenaArgs = ordinaryArgs.map((arg, i) => (inputs[i].shape ? arg.clone({ allocator }) : arg));
const inArena = arenaArgs.map((arg, i) => (inputs[i].shape ? arg.data : plain[i]));

function timed(call, values, storage) {
  storage.forEach((data, i) => data.set(inputs[i].initial));
  const start = performance.now();
  call(...values);
  return { ms: performance.now() - start, outputs: storage };
}

async function runOurs({ arena, isNative, threads }) {
  process.env.RANKWISE_NATIVE_CACHE = isNative ? cache : `${kernelFile}.none`;
  // The latest pool is the one in use.
  const single = threads ? undefined : await startThreads(1);
  const result = timed(isNative ? nativeKernel : kernel, arena ? arenaArgs : ordinaryArgs, arena ? inArena : plain);
  single?.dispose();
  return { ...result, note: rankwise.lastBackend() + (lastThreads() > 1 ? `, ${lastThreads()} threads` : "") };
}

const initials = inputs.map(({ initial }) => initial);
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([key, it]) => [key, change(it)]));
const contenders = {
  flat: () => timed(flat, flatArgs, plain),
  ...mapValues(twins, (twin) => twinRunner(twin, sizes, initials)),
  ...mapValues(ours, (setting) => () => runOurs(setting)),
};

/** A copy of flat code's outputs as the reference, which is no use if they are unchanged or not finite. */
function referenceOf(outputs) {
  const copies = outputs.map((data, i) => (sameBits(data, inputs[i].initial) ? inputs[i].initial : data.slice()));
  const written = copies.filter((data, i) => data !== inputs[i].initial);
  if (written.length === 0) throw new Error("flat wrote nothing");
  if (!written.every((data) => data.every(Number.isFinite))) throw new Error("a result of flat is not finite");
  return copies;
}

function check(contender, outputs, expected) {
  // The C library's exp is not the engine's.
  const share = Math.max(tolerance, contender in twins && libm ? 1e-12 : 0);
  outputs.forEach((data, i) => {
    const wanted = expected[i];
    if (sameBits(data, wanted)) return;
    const most = share * wanted.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    const at = data.findIndex((value, n) => !Object.is(value, wanted[n]) && !(Math.abs(value - wanted[n]) < most));
    if (at >= 0) throw new Error(`${contender}: element ${at} of ${inputs[i].label} is ${data[at]}, not ${wanted[at]}`);
  });
}

// JavaScript and WebAssembly are checked in every round, since engines change tier, and twins in the first.
const times = {};
const notes = {};
let expected;
for (let round = 0; round < rounds; round++) {
  for (const [contender, run] of Object.entries(contenders)) {
    const { ms, outputs, note } = await run(round === 0);
    times[contender] = Math.min(times[contender] ?? Infinity, ms);
    notes[contender] = note;
    if (!expected) expected = referenceOf(outputs);
    else if (outputs) check(contender, outputs, expected);
  }
}
process.send({ times, notes });
