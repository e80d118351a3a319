// Writes generator/classes/generated/, which holds the compiled loops of loops.ts as a text. With --check, it only compares.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ts } from "ts-morph";
import { compileToScript } from "../../compiler/standalone.js";
import { assemble } from "../../generator/output/assemble.js";
import { stringLiteral } from "../../generator/output/text.js";
import { packageRoot } from "../../generator/package-files.js";
import { slashed } from "../../plugin/files.js";
import { Project } from "../../plugin/typescript/project.js";
import { writeOrCheck } from "../output.js";

const path = slashed(join(packageRoot, "tools/bulk/loops.ts"));
const { checker, file } = new Project().open(path, readFileSync(path, "utf8"))!;
const methods = file.statements.filter(ts.isFunctionDeclaration).map((it) => `${compileToScript(checker, it)},`);
const body = `export const BULK_LOOPS: string = ${stringLiteral(methods.join("\n"))};`;
const files = assemble([{ path: "bulk-loops.ts", source: '"../../../tools/bulk/loops.ts"', body }], ".js");
writeOrCheck(join(packageRoot, "generator/classes/generated"), files);
