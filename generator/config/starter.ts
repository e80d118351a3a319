import { closeSync, existsSync, mkdirSync, openSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { settingsOf, type Config, type Overrides } from "./settings.js";
import { codeOf, GeneratorError, messageOf } from "../errors.js";

const STARTER: Config = { out: "src/arrays", ranks: [3], dtypes: ["uint8", "int32", "float32", "float64", "bool"] };

function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll("\\", "/") || ".";
}

/** JSON as a person would lay it out: a list or an object stays on one line if it holds no other. */
function jsonText(value: unknown, indent: string): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? "" : `${JSON.stringify(key)}: `) + jsonText(item, `${indent}  `),
  );
  const isFlat = Object.values(value).every((item) => typeof item !== "object");
  const inside = isFlat ? items.join(", ") : `\n${indent}  ${items.join(`,\n${indent}  `)}\n${indent}`;
  return isList ? `[${inside}]` : isFlat ? `{ ${inside} }` : `{${inside}}`;
}

/** Writes a new config as plain JSON, which every editor and tool reads. It never replaces a file. */
export function writeStarterConfig(file: string, overrides: Overrides): void {
  const folder = dirname(resolve(file));
  const config = { ...STARTER, ...overrides };
  const { out } = settingsOf(config, folder, ({ path }) => `--${path[0] === "arrays" ? "from" : path[0]}`);
  const schema = relativePath(folder, join("node_modules", "rankwise", "schema.json"));
  const entries = Object.entries({
    $schema: schema.startsWith(".") ? schema : `./${schema}`,
    ...config,
    out: relativePath(folder, out),
  });
  let descriptor: number | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    descriptor = openSync(file, "wx");
    try {
      writeFileSync(descriptor, `${jsonText(Object.fromEntries(entries), "")}\n`);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    // Part of a config would stand in the way of both commands.
    if (descriptor !== undefined) rmSync(file, { force: true });
    const exists = codeOf(error) === "EEXIST" && existsSync(file);
    throw new GeneratorError(
      exists ? `${file} already exists, and is left as it is` : `cannot write ${file}: ${messageOf(error)}`,
    );
  }
}
