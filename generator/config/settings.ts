import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { dtypes, type Dtype } from "../../src/runtime/dtype.js";
import { GeneratorError } from "../errors.js";
import { readJsonDocument, STRAY_BACKSLASH, type JsonDocument } from "./jsonc.js";
import { declarationProblems, namedArraysOf, type ArrayConfig, type NamedArray } from "../named/declarations.js";
import type { ImportExtension } from "../output/import-extension.js";
import { pathText, schemaProblems, type Problem } from "./validate.js";

/** The keys of `rankwise.config.json`. */
export interface Config {
  /** The folder to write to. */
  readonly out: string;
  /** The ranks that the project uses, from 1 to 16. Lower ones come along. The default is 1 to 8. */
  readonly ranks?: readonly number[];
  /** The dtypes that the project uses. The default is all. */
  readonly dtypes?: readonly Dtype[];
  /** The project's own array types, by name. Their ranks and dtypes come along. */
  readonly arrays?: Readonly<Record<string, ArrayConfig>>;
  /** Glob patterns of the files whose functions are compiled. */
  readonly kernels?: readonly string[];
  /** Whether the kernels also get C, which `rankwise build-native` compiles. */
  readonly native?: boolean;
  /** The default is `".js"`. */
  readonly importExtension?: ImportExtension;
}

/** A valid config, with its defaults filled in and its paths absolute. */
export interface Settings {
  /** The folder that the patterns in `kernels` start from. */
  readonly root: string;
  readonly kernels: readonly string[];
  readonly native: boolean;
  readonly out: string;
  readonly maxRank: number;
  /** In the order of the dtype table, so that the order in the config does not change the output. */
  readonly dtypes: readonly Dtype[];
  readonly arrays: readonly NamedArray[];
  readonly importExtension: ImportExtension;
}

export const DEFAULT_CONFIG_FILE = "rankwise.config.json";
const DEFAULT_MAX_RANK = 8;
const MAX_PROBLEMS = 20;

/** A backslash before b, f, n, r or t is valid JSON, and leaves a control character in a path. */
function pathProblems({ out, kernels = [] }: Config): Problem[] {
  const paths = [{ path: ["out"], text: out }, ...kernels.map((text, n) => ({ path: ["kernels", n], text }))];
  return paths
    .filter(({ text }) => /\p{Cc}/u.test(text))
    .map(({ path, text }) => ({ path, message: `${STRAY_BACKSLASH}, found ${JSON.stringify(text)}` }));
}

/** Checks a config. Its paths are relative to `root`, and `placeOf` says where a problem was typed. */
export function settingsOf(input: unknown, root: string, placeOf: (problem: Problem) => string): Settings {
  const config = input as Config;
  const problems = schemaProblems(input);
  if (problems.length === 0) problems.push(...pathProblems(config), ...declarationProblems(config.arrays ?? {}));
  if (problems.length > 0) {
    const line = (problem: Problem): string => {
      const path = pathText(problem.part === "key" ? problem.path.slice(0, -1) : problem.path);
      return [placeOf(problem), path, problem.message].filter(Boolean).join(": ");
    };
    throw new GeneratorError(problems.slice(0, MAX_PROBLEMS).map(line).join("\n"));
  }
  const arrays = namedArraysOf(config.arrays ?? {});
  const ranks = [...(config.ranks ?? [DEFAULT_MAX_RANK]), ...arrays.map(({ axes }) => axes.length)];
  return {
    root: resolve(root),
    kernels: (config.kernels ?? []).map((pattern) => pattern.replaceAll("\\", "/")),
    native: config.native ?? false,
    out: resolve(root, config.out.replaceAll("\\", "/")),
    maxRank: ranks.reduce((a, b) => Math.max(a, b)),
    dtypes: dtypes.filter(
      (dtype) => (config.dtypes ?? dtypes).includes(dtype) || arrays.some((array) => array.dtype === dtype),
    ),
    arrays,
    importExtension: config.importExtension ?? ".js",
  };
}

/** Keys that flags have set. Each replaces the config's own, and is checked in the same way. */
export type Overrides = Readonly<Partial<Record<keyof Config, unknown>>>;

/** Reads and checks a config file. Without one, flags alone may do. */
export function loadSettings(file: string | undefined, overrides: Overrides): Settings {
  let document: JsonDocument | undefined;
  if (file !== undefined || existsSync(DEFAULT_CONFIG_FILE)) document = readJsonDocument(file ?? DEFAULT_CONFIG_FILE);
  else if (overrides.out === undefined) {
    throw new GeneratorError(
      `there is no ${DEFAULT_CONFIG_FILE} here. Run "rankwise init", or give --config or --out.`,
    );
  }
  const value = document ? document.value : {};
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return settingsOf(
    isObject ? { ...value, ...overrides } : value,
    dirname(resolve(file ?? DEFAULT_CONFIG_FILE)),
    ({ path, part }) => {
      const [key] = path;
      return document && !(key !== undefined && Object.hasOwn(overrides, key))
        ? document.placeOf(path, part)
        : `--${key}`;
    },
  );
}
