import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import Handlebars from "handlebars";
import type { Draft, Offer } from "./assemble.js";
import { packageRoot, readPackageFile } from "../package-files.js";

const engine = Handlebars.create();
const compiled = new Map<string, (model: object) => string>();

function compile(...path: string[]): (model: object) => string {
  return engine.compile(readPackageFile("templates", ...path), { strict: true, noEscape: true });
}

for (const file of readdirSync(join(packageRoot, "templates", "partials"))) {
  engine.registerPartial(basename(file, ".hbs"), compile("partials", file));
}

/** A file from `templates/NAME.hbs`. Nothing is escaped: a model quotes users' text before it gets here. */
export function fromTemplate(path: string, name: string, model: object, imports: readonly Offer[]): Draft {
  let template = compiled.get(name);
  if (!template) compiled.set(name, (template = compile(`${name}.hbs`)));
  return { path, source: `the template ${name}.hbs`, body: template(model), imports };
}
