import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { settingsOf, type Config, type Overrides } from "./config.js";
import { codeOf, GeneratorError, messageOf } from "./errors.js";

const STARTER: Config = { out: "src/arrays", ranks: [3], dtypes: ["uint8", "int32", "float32", "float64", "bool"] };

function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll("\\", "/") || ".";
}

/** Writes a new config as plain JSON, which every editor and tool reads. It never replaces a file. */
export function writeStarterConfig(file: string, overrides: Overrides): void {
  const folder = dirname(resolve(file));
  const config = { ...STARTER, ...overrides };
  const { out } = settingsOf(config, folder, ({ path }) => `--${path[0]}`);
  const schema = relativePath(folder, join("node_modules", "rankwise", "schema.json"));
  const entries = Object.entries({
    $schema: schema.startsWith(".") ? schema : `./${schema}`,
    ...config,
    out: relativePath(folder, out),
  });
  const text = (value: unknown): string =>
    Array.isArray(value) ? `[${value.map(text).join(", ")}]` : JSON.stringify(value);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, `{\n${entries.map(([key, value]) => `  "${key}": ${text(value)}`).join(",\n")}\n}\n`, {
      flag: "wx",
    });
  } catch (error) {
    const exists = codeOf(error) === "EEXIST";
    throw new GeneratorError(
      exists ? `${file} already exists, and is left as it is` : `cannot write ${file}: ${messageOf(error)}`,
    );
  }
}
