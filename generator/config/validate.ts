import { Ajv, type ErrorObject } from "ajv";
import { distance } from "fastest-levenshtein";
import type { Path } from "./jsonc.js";
import { readPackageFile } from "../package-files.js";

/** Something wrong in a config. */
export interface Problem {
  readonly path: Path;
  /** Whether the key at `path` is wrong, rather than its value. */
  readonly part?: "key" | "value";
  readonly message: string;
}

const MAX_SHOWN = 60;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: "a list in [ ]",
  object: "an object in { }",
  string: "text in quotes",
  integer: "a whole number",
  boolean: "true or false",
};

/** A value as short JSON, for a message. */
export function quote(value: unknown): string {
  const text = (JSON.stringify(value) as string | undefined) ?? String(value);
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text;
}

/** Names the choice that is nearest to a mistyped word, and lists them all. */
export function suggest(typed: string, choices: readonly string[]): string {
  const word = typed.toLowerCase().slice(0, MAX_SHOWN);
  const cost = (choice: string): number => {
    const lower = choice.toLowerCase();
    return (
      distance(word, lower) -
      (lower.includes(word) || word.includes(lower) ? 0.9 * Math.abs(lower.length - word.length) : 0)
    );
  };
  const nearest = choices.reduce((best, choice) => (cost(choice) < cost(best) ? choice : best));
  return `Did you mean ${quote(nearest)}? The choices are ${choices.join(", ")}.`;
}

function problemOf(error: ErrorObject): Problem {
  const path = error.instancePath
    .split("/")
    .slice(1)
    .map((step) => (/^\d+$/.test(step) ? Number(step) : step.replaceAll("~1", "/").replaceAll("~0", "~")));
  const schema = error.parentSchema as { properties?: object; minimum?: number; maximum?: number };
  const params = error.params as Record<string, unknown>;
  const value = quote(error.data);
  switch (error.keyword) {
    case "additionalProperties": {
      const key = params["additionalProperty"] as string;
      const message = `unknown key ${quote(key)}. ${suggest(key, Object.keys(schema.properties!))}`;
      return { path: [...path, key], part: "key", message };
    }
    case "enum":
      return {
        path,
        message: `unknown value ${value}. ${suggest(String(error.data), params["allowedValues"] as string[])}`,
      };
    case "required":
      return { path, message: `the key ${quote(params["missingProperty"])} is missing` };
    case "type":
      return { path, message: `expected ${TYPE_NAMES[params["type"] as string]}, got ${value}` };
    case "minimum":
    case "maximum":
      return {
        path,
        message: `${value} is outside ${schema.minimum} to ${schema.maximum}. The nearest is ${quote(params["limit"])}.`,
      };
    case "maxItems":
      return { path, message: `it may have up to ${quote(params["limit"])} items` };
    case "minItems":
    case "minLength":
      return { path, message: "it must not be empty" };
    default:
      return { path, message: error.message ?? "it is not valid" };
  }
}

// A test checks the schema itself, which would take a fifth of the time that the command needs to start.
const matchesSchema = new Ajv({ allErrors: true, verbose: true, validateSchema: false }).compile(
  JSON.parse(readPackageFile("schema.json")) as object,
);

/** What is wrong with a config, by the schema that editors use too. A value is blamed once. */
export function schemaProblems(config: unknown): Problem[] {
  const problems = matchesSchema(config)
    ? []
    : matchesSchema.errors!.filter(({ keyword }) => keyword !== "if").map(problemOf);
  return [...new Map(problems.reverse().map((problem) => [JSON.stringify(problem.path), problem])).values()].reverse();
}

/** A path as it would be written in code: `arrays.Image.axes[0]`. */
export function pathText(path: Path): string {
  const step = (key: string | number): string =>
    typeof key === "string" && /^[\w$]+$/.test(key) ? `.${key}` : `[${quote(key)}]`;
  return path.map(step).join("").replace(/^\./, "");
}
