// The C compiler of this machine, and how it is called.

import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { hashOf } from "../src/runtime/native/cache.js";
import { commandIn } from "./command.js";

const require = createRequire(import.meta.url);
const OWN_FILES = join(dirname(require.resolve("rankwise/package.json")), "native/c");

/**
 * None of these changes a bit of a result. The compiler's own vectoriser stays off: regions have their vectors
 * already, and that of gcc 12 fuses a multiplication and an addition even when told not to.
 */
// prettier-ignore
const FLAGS = [
  "-std=gnu11", "-O2", process.arch === "x64" ? "-march=native" : "-mcpu=native",
  "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-fno-strict-aliasing",
  "-fno-tree-vectorize", "-fno-tree-slp-vectorize",
  "-Wno-psabi", "-Werror=implicit-function-declaration",
  "-shared", "-fPIC", "-fvisibility=hidden", "-pthread",
  ...(process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : []),
];

const TIME_LIMIT_MS = 300_000;

export interface Toolchain {
  /** Changes with the compiler, its flags and the headers. */
  readonly key: string;
  /** The C of the addon. */
  readonly host: string;
  /** Rejects with the compiler's first error. */
  compile(source: string, output: string): Promise<unknown>;
}

/** No shell is involved, and the source goes in as input, so no name of the user's is an argument but the output's. */
function run([program = "", ...first]: readonly string[], args: readonly string[], input = ""): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { timeout: TIME_LIMIT_MS, maxBuffer: 2 ** 26 };
    const child = execFile(program, [...first, ...args], options, (error, printed, complaint) => {
      if (!error) return resolve(printed);
      const cause = /^.*\berror\b.*$/m.exec(complaint)?.[0] ?? (complaint.trim() || `${error.signal ?? error.code}`);
      reject(new Error(`${program} failed: ${cause.slice(0, 300)}`));
    });
    // A compiler that fails early leaves its input unread.
    child.stdin?.on("error", () => {}).end(input);
  });
}

/** Takes the command that `CC` names, or else the first that it finds. It rejects if there is none. */
export async function findToolchain(extraFlags: readonly string[] = []): Promise<Toolchain> {
  if (process.platform === "win32") throw new Error("native code is not built on Windows");
  const named = process.env["CC"]?.trim();
  for (const command of named ? [commandIn(named)] : [["cc"], ["gcc"], ["clang"]]) {
    const version = await run(command, ["--version"]).catch(() => undefined);
    if (version === undefined) continue;
    const textOf = (name: string): string => readFileSync(join(OWN_FILES, name), "utf8");
    const { include_dir: nodeHeaders } = require("node-api-headers") as { include_dir: string };
    const flags = [...FLAGS, ...extraFlags];
    return {
      key: hashOf(version, ...command.slice(1), ...flags, ...readdirSync(OWN_FILES).sort().map(textOf)),
      host: textOf("host.c"),
      compile: (source, output) =>
        run(
          command,
          [...flags, "-I", OWN_FILES, "-I", nodeHeaders, "-o", output, "-x", "c", "-", "-lm", "-ldl"],
          source,
        ),
    };
  }
  throw new Error(
    named
      ? `CC is ${JSON.stringify(named)}, which is no program that runs`
      : "there is no C compiler: install gcc or clang, or set CC",
  );
}
