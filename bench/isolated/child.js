// Starts scripts in processes of their own.
import { fork } from "node:child_process";
import { pathOf } from "../paths.js";

/** A process that is silent for this many milliseconds is taken to hang. */
const SILENCE = 600_000;

/** Starts a script of the benchmark. Its output goes to the standard error, clear of the table. */
export function start(script, args) {
  const child = fork(pathOf(script), args, { stdio: ["ignore", 2, 2, "ipc"] });
  const ended = new Promise((resolve) => child.once("close", (code, signal) => resolve(signal ?? `code ${code}`)));
  const exited = new Promise((resolve) => child.once("exit", resolve));

  /** Sends `message`, if there is one, and resolves to the next message of the process. */
  function reply(message) {
    const timer = setTimeout(() => child.kill(), SILENCE);
    return new Promise((resolve, reject) => {
      child.once("message", resolve);
      ended.then((how) => reject(new Error(`its process ended with ${how}`)));
      if (message) child.send(message, (error) => error && reject(error));
    }).finally(() => clearTimeout(timer));
  }

  /** Lets the process end by itself, so that it can write a profile. */
  async function stop() {
    if (child.connected) child.disconnect();
    const timer = setTimeout(() => child.kill(), SILENCE);
    await exited;
    clearTimeout(timer);
  }

  return { reply, stop };
}

/** Runs a script that sends one message, and resolves to that. */
export async function resultOf(script, args) {
  const child = start(script, args);
  try {
    return await child.reply();
  } finally {
    await child.stop();
  }
}
