// The console of a visitor's code.

import { formatWithOptions, inspect } from "node-inspect-extracted";
import type { Level, Remark, Report } from "../messages.js";

const [MAX_MESSAGES, MAX_LENGTH] = [1000, 20_000];

const post = postMessage.bind(globalThis) as (report: Report) => void;
let [count, isMuted] = [0, false];

export const send = (report: Report): void => void ((!isMuted || report.kind === "done") && post(report));
export const mute = (): void => void (isMuted = true);

// An error is shown without its stack, which points into a script that nobody sees, and in Firefox lacks the message.
Object.defineProperty(Error.prototype, Symbol.for("nodejs.util.inspect.custom"), {
  value(this: Error, depth: number): string {
    const own = { ...this, ...("cause" in this && { cause: this.cause }) };
    return depth < 0 || Object.keys(own).length === 0
      ? String(this)
      : `${String(this)} ${inspect(own, { depth: depth - 1 })}`;
  },
});

export const textOf = (...values: unknown[]): string => formatWithOptions({ depth: 3, breakLength: 72 }, ...values);

export function say(level: Level, make: () => string, place?: Omit<Remark, "text">): void {
  if (isMuted) return;
  // What ends a program is always shown.
  if (++count === MAX_MESSAGES + 1)
    send({ kind: "text", level: "note", text: `Output after ${MAX_MESSAGES} messages is cut.` });
  if (count > MAX_MESSAGES && !(place && level === "error")) return;
  const text = make();
  const cut = text.length > MAX_LENGTH ? `… ${text.length - MAX_LENGTH} more characters are cut` : "";
  send({ kind: "text", level, text: text.slice(0, MAX_LENGTH) + cut, ...place });
}

const at =
  (level: Level) =>
  (...values: unknown[]): void =>
    say(level, () => textOf(...values));
const [starts, counts] = [new Map<string, number>(), new Map<string, number>()];
const lap = (label = "default"): void =>
  at("log")(`${label}: ${(performance.now() - starts.get(label)!).toFixed(1)} ms`);

Object.assign(console, {
  ...Object.fromEntries(
    ["log", "info", "debug", "dir", "table", "trace", "group", "groupCollapsed"].map((it) => [it, at("log")]),
  ),
  warn: at("warn"),
  error: at("error"),
  assert: (holds: unknown, ...values: unknown[]) => holds || at("error")("Assertion failed", ...values),
  count: (label = "default") => at("log")(`${label}: ${counts.set(label, (counts.get(label) ?? 0) + 1).get(label)}`),
  time: (label = "default") => void starts.set(label, performance.now()),
  timeLog: lap,
  timeEnd: lap,
});
