// Runs the 27-point stencil on its part of a shared grid, each time that the main thread asks.
import { parentPort, workerData } from "node:worker_threads";
import { View3D } from "rankwise";
import { fromMessage } from "rankwise/interop";

const { kernels, parts, turns, me } = workerData;
const { smooth } = await import(kernels);
const [next, u] = parts.map((message) => fromMessage(message, View3D, "float64"));
parentPort.postMessage("ready");
// turns[0] counts the requests, and turns[me] those that this worker has done.
for (let done = 0; ;) {
  Atomics.wait(turns, 0, done);
  smooth(next, u, 0.1);
  Atomics.store(turns, me, ++done);
  Atomics.notify(turns, me);
}
