// Node's own modules, without an import that a bundler for browsers would refuse.

interface Hash {
  update(data: string | Uint8Array): Hash;
  digest(encoding: "hex"): string;
}

/** The parts of them that the runtime uses. */
interface Modules {
  crypto: { createHash: (algorithm: string) => Hash };
  fs: {
    existsSync: (path: string) => boolean;
    readFileSync: (path: string) => Uint8Array & { toString: () => string };
    realpathSync: { native: (path: string) => string };
    lstatSync: (path: string) => { uid: number; mode: number };
    openSync: (path: string, flags: "r") => number;
    readSync: (file: number, into: Uint8Array) => number;
    closeSync: (file: number) => void;
  };
  os: { cpus: () => { model: string }[] };
  path: {
    dirname: (path: string) => string;
    join: (...parts: string[]) => string;
    resolve: (path: string) => string;
    isAbsolute: (path: string) => boolean;
  };
  url: { fileURLToPath: (url: string) => string };
}

interface Process {
  readonly platform: string;
  readonly arch: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  getuid?(): number;
  getBuiltinModule(name: string): unknown;
  dlopen(module: object, path: string): void;
}

/** There is none in a browser. */
export function nodeProcess(): Process | undefined {
  const { process } = globalThis as { process?: Partial<Process> };
  return typeof process?.getBuiltinModule === "function" ? (process as Process) : undefined;
}

export const builtIn = <Name extends keyof Modules>(name: Name): Modules[Name] =>
  nodeProcess()!.getBuiltinModule(name) as Modules[Name];

/** Whether a variable of the environment turns something on. */
export const isOn = (name: string): boolean => !["", "0", "false"].includes(nodeProcess()!.env[name] ?? "");
