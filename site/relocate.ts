// VitePress writes the site's path into its files. This has them find it out, so that the folder works under any path.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import ts from "typescript";
import { BASE, out } from "./paths.js";

function inScript(text: string): string {
  const file = ts.createSourceFile("chunk.js", text, ts.ScriptTarget.Latest);
  let [made, done] = ["", 0];
  (function visit(node: ts.Node): void {
    const isText = ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
    if (!isText) return node.forEachChild(visit);
    if (!node.getText(file).includes(BASE)) return;
    made += `${text.slice(done, node.end)}.replaceAll("${BASE}", SITE_BASE)`;
    done = node.end;
  })(file);
  return made + text.slice(done);
}

function inPage(text: string): string {
  const find = `<script>SITE_BASE = new URL(".", location).pathname.replaceAll("'", "%27")</script>`;
  const parts = text.split(/(?<=<script>)(window\.__VP_HASH_MAP__[^]*?)(?=<\/script>)/);
  return parts
    .map((it, n) => (n % 2 === 1 ? inScript(it) : it.replaceAll(BASE, "./")))
    .join("")
    .replace(/<meta charset[^>]*>/, (it) => it + find);
}

export function relocate(): void {
  const ways: Partial<Record<string, (text: string) => string>> = {
    ".js": inScript,
    ".html": inPage,
    ".css": (text) => text.replaceAll(BASE, "../"),
  };
  for (const name of readdirSync(out, { recursive: true, encoding: "utf8" })) {
    const [path, change] = [join(out, name), ways[extname(name)]];
    const text = change && readFileSync(path, "utf8");
    if (text?.includes(BASE)) writeFileSync(path, change!(text));
  }
}
