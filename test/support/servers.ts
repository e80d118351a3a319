import { spawn } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { onTestFinished } from "vitest";
import { USER_ENV } from "./npm.ts";

/** Starts a script of one of a project's packages, and gives the local address that it prints. It stops when the test ends. */
export function serve(project, script, ...args) {
  const server = spawn(process.execPath, [`node_modules/${script}`, ...args], { cwd: project.folder, env: USER_ENV });
  const hasEnded = once(server, "close");
  onTestFinished(async () => void (server.kill(), await hasEnded));
  let output = "";
  return new Promise((resolve, reject) => {
    const listen = (chunk) => {
      const url = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((output += stripVTControlCharacters(String(chunk))))?.[0];
      if (url) resolve({ url, output: () => output });
    };
    for (const stream of [server.stdout, server.stderr]) stream.on("data", listen);
    server.on("exit", () => reject(new Error(output)));
  });
}
