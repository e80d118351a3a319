// The process of one call whose peak of memory is measured: peak.js CASE FOLDER. It needs Linux.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CASES } from "../peaks/cases.js";

const status = (field) =>
  1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync("/proc/self/status", "utf8"))[1]);

/** The bytes of an array, a buffer or a file. A case may also give their number. */
function bytesOf(result) {
  if (typeof result === "string") return statSync(result).size;
  return typeof result === "number" ? result : ((result?.storage ?? result)?.byteLength ?? 0);
}

const [name, folder] = process.argv.slice(2);
const call = await CASES[name](folder);
globalThis.gc();
await sleep(100);
writeFileSync("/proc/self/clear_refs", "5"); // Starts the peak afresh.
const before = status("VmRSS");
const result = bytesOf(await call());
process.send({ result, beyond: Math.max(0, status("VmHWM") - before - result) });
