// Keeps workers within the limits of `ulimit -v` and `ulimit -d`. V8 aborts the process where it is refused memory.

import { builtIn, nodeProcess } from "../runtime/native/node.js";

/** What a worker may take of the address space while it starts, with its stack and the C library's heap for it. */
const WORKER_BYTES = 320 * 2 ** 20;

/** The bytes that the process may still reserve. Only Linux tells. */
export function headroom(): number {
  if (nodeProcess()?.platform !== "linux") return Infinity;
  try {
    const [limits, status] = ["limits", "status"].map((it) =>
      builtIn("fs").readFileSync(`/proc/self/${it}`).toString(),
    );
    const left = (limit: RegExp, used: RegExp): number =>
      Number(limit.exec(limits!)?.[1] ?? Infinity) - 1024 * Number(used.exec(status!)?.[1] ?? 0);
    return Math.min(
      left(/^Max address space +(\d+)/m, /^VmSize:\s*(\d+)/m),
      left(/^Max data size +(\d+)/m, /^VmData:\s*(\d+)/m),
    );
  } catch {
    return Infinity;
  }
}

/** How many workers may start at once, if they are to leave the program half of the headroom that there was `before`. */
export function workersThatFit(before: number): number {
  return before === Infinity ? before : Math.max(0, Math.floor((headroom() - before / 2) / WORKER_BYTES));
}
