// Writes the list of dtypes into schema.json. With --check, it only compares.

import { readFileSync, writeFileSync } from "node:fs";
import { applyEdits, modify } from "jsonc-parser";
import { dtypes } from "../src/runtime/dtype.js";

const path = new URL("../schema.json", import.meta.url);
const text = readFileSync(path, "utf8");
const formattingOptions = { insertSpaces: true, tabSize: 2 };
const wanted = applyEdits(text, modify(text, ["definitions", "dtype", "enum"], dtypes, { formattingOptions }));
if (!process.argv.includes("--check")) writeFileSync(path, wanted);
else if (wanted !== text) throw new Error('schema.json lists other dtypes than the table: run "npm run generate"');
