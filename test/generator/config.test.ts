import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { generate, GeneratorError } from "rankwise/generator";
import { expect, test } from "vitest";
import { DTYPES } from "../support/arrays.ts";
import { createProject, root } from "../support/project.ts";

const CONFIG = "rankwise.config.json";
const packageJson = (name) => JSON.parse(readFileSync(join(root, name), "utf8"));

test("--help and --version", () => {
  const { rankwise } = createProject();
  expect(rankwise("--version")).toEqual({ status: 0, output: `${packageJson("package.json").version}\n` });
  expect(rankwise("generate", "--help")).toEqual({
    status: 0,
    output: expect.stringMatching(/--config[^]*--check[^]*--watch/),
  });
});

test("the help also answers no command, and the command help", () => {
  const { rankwise } = createProject();
  const help = { status: 0, output: expect.stringMatching(/^Usage: rankwise <command>[^]*inspect FILE[^]*Exit codes/) };
  expect([rankwise(), rankwise("help", "init")]).toEqual([help, help]);
});

test("flags may stand before their command", () => {
  expect(createProject().rankwise("--out=-a", "--ranks", "1", "generate", "--dtypes", "int8")).toEqual({
    status: 0,
    output: "-a: 5 written, 0 removed, 0 unchanged.\n",
  });
});

test("init writes a config that generates, and never replaces one", () => {
  const project = createProject();
  expect(project.rankwise("init", "--config", "tools/arrays.json", "--out", "lib", "--ranks", "1-2").status).toBe(0);
  const text = project.read("tools/arrays.json");
  const config = JSON.parse(text);
  expect(config).toMatchObject({ out: "../lib", ranks: [1, 2] });
  expect(existsSync(project.path(`tools/${config.$schema}`))).toBe(true);
  expect(project.rankwise("generate", "--config", "tools/arrays.json").output).toContain("lib: 7 written");
  expect(project.rankwise("init", "--config", "tools/arrays.json")).toEqual({
    status: 2,
    output: expect.stringContaining("already exists"),
  });
  expect(project.read("tools/arrays.json")).toBe(text);
});

test("the schema is valid, and offers every dtype", () => {
  expect(new Ajv().validateSchema(packageJson("schema.json"))).toBe(true);
  expect(packageJson("schema.json").definitions.dtype.enum).toEqual(DTYPES);
});

test("comments, trailing commas, a byte-order mark, CRLF and UTF-16 are read", () => {
  const text = '\uFEFF// mine\r\n{ "out": "src\\\\é", /* one */ "ranks": [1,],\r\n"dtypes": ["int8"], }\r\n';
  const project = createProject({ [CONFIG]: text });
  expect(project.rankwise("generate").output).toBe("src/é: 5 written, 0 removed, 0 unchanged.\n");
  project.write(CONFIG, Buffer.from(text, "utf16le"));
  expect(project.rankwise("generate", "--check").status).toBe(0);
});

test.each([
  ['{\n  "out": "a",\n  "dtype": []\n}', `${CONFIG}:3:3: unknown key "dtype". Did you mean "dtypes"?`],
  [
    '{"out": "a", "dtypes": ["int8", "Float23"]}',
    `${CONFIG}:1:33: dtypes[1]: unknown value "Float23". Did you mean "float32"?`,
  ],
  ['{"out": "a", "importExtension": "ts"}', 'Did you mean ".ts"?'],
  ['{"out": "a", "ranks": [17]}', "ranks[0]: 17 is outside 1 to 16. The nearest is 16."],
  ['{"out": "a", "ranks": 3}', "ranks: expected a list in [ ], got 3"],
  ['{"out": "a", "ranks": []}', "ranks: it must not be empty"],
  ['{"out": "a", "__proto__": {}}', 'unknown key "__proto__"'],
  ['{"ranks": [1]}', 'the key "out" is missing'],
  ['{"out": "a", "out": "b"}', ':1:14: the key "out" is repeated'],
  ["{“out”: “a”}", ":1:2: this is not JSON, where keys and text need straight double quotes"],
  ['{"out": "a"\n"ranks": [1]}', ":2:1: expected a comma"],
  ['{"out": "a\\arrays"}', ":1:9: a backslash starts an escape; write paths with /"],
  ['{"out": "a\\temp"}', ':1:9: out: a backslash starts an escape; write paths with /, found "a\\temp"'],
  ['{"out": "a", "kernels": ["src\\new.ts"]}', ":1:26: kernels[0]: a backslash starts an escape"],
  ["[]", "expected an object"],
  ["", "expected a value"],
])("a bad config names its place and cause, and nothing is written: %s", (text, message) => {
  const project = createProject({ [CONFIG]: text });
  expect(project.rankwise("generate")).toEqual({ status: 2, output: expect.stringContaining(message) });
  expect(existsSync(project.path("a"))).toBe(false);
});

test.each([
  ["generate", 'Run "rankwise init"'],
  ["generate --config none.json", "none.json does not exist"],
  ["generat", 'Did you mean "generate"?'],
  ["generate --chek", 'Did you mean "--check"?'],
  ["generate --out", "argument missing"],
  ["generate --out a --ranks 2,x", '--ranks: ranks[1]: expected a whole number, got "x"'],
  ["generate --out a --ranks 2 3", "with commas"],
  ["init --dtypes float", 'Did you mean "float32"?'],
  ["init --config package.json/a.json", "cannot write package.json/a.json"],
  ["generate --check --watch", "do not go together"],
  ["generate --out --check", "Option '--out' argument is ambiguous"],
  ["generate --check=yes", "Option '--check' does not take an argument"],
  ["generate -x", "unknown option -x. "],
  ["init --dump-ir", "--dump-ir is not an option of init"],
  ["inspect a.npy --out a", "--out is not an option of inspect"],
  ["inspect a.npy b.npy", 'unexpected argument "b.npy"'],
])("rankwise %s is refused", (line, message) => {
  expect(createProject().rankwise(...line.split(" "))).toEqual({ status: 2, output: expect.stringContaining(message) });
});

test("the function checks its config as the command does", async () => {
  await expect(generate({ out: "a", rank: [1] })).rejects.toThrow(GeneratorError);
});

test.each([..."\b\f\n\r\t"])("the function refuses %j in a path", async (char) => {
  await expect(generate({ out: `src${char}x` }, { check: true })).rejects.toThrow("a backslash starts an escape");
});
