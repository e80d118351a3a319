import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import Handlebars from "handlebars";
import { packageRoot, readPackageFile } from "./package-files.js";

const engine = Handlebars.create();
const compiled = new Map<string, (model: object) => string>();

function compile(...path: string[]): (model: object) => string {
  return engine.compile(readPackageFile("templates", ...path), { strict: true, noEscape: true });
}

for (const file of readdirSync(join(packageRoot, "templates", "partials"))) {
  engine.registerPartial(basename(file, ".hbs"), compile("partials", file));
}

/** Fills `templates/NAME.hbs`. Nothing is escaped: a model quotes users' text before it gets here. */
export function render(name: string, model: object): string {
  let template = compiled.get(name);
  if (!template) compiled.set(name, (template = compile(`${name}.hbs`)));
  return template(model);
}
