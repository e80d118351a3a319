// Builds the static site into site/build/: the manual, the API reference and the playground.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import MarkdownIt from "markdown-it";
import { Application } from "typedoc";

const root = fileURLToPath(new URL("../", import.meta.url));
const out = join(root, "site/build");
const read = (path) => readFileSync(join(root, path), "utf8");
const markdown = new MarkdownIt();
const { escapeHtml } = markdown.utils;

const pageOf = (path) =>
  basename(path) === "README.md" ? "index.html" : basename(path).toLowerCase().replace(/\.md$/, ".html");

markdown.core.ruler.push("site", ({ tokens }) => {
  tokens.forEach((token, n) => {
    if (token.type === "heading_open")
      token.attrSet(
        "id",
        tokens[n + 1].content
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    for (const child of token.children ?? []) {
      const name = child.type === "image" ? "src" : "href";
      const [path, hash] = (child.attrGet(name) ?? "").split("#");
      if (path && !/^https?:/.test(path)) child.attrSet(name, pageOf(path) + (hash ? `#${hash}` : ""));
    }
  });
});

// The README's table of docs gives the pages, and their order.
const pages = [
  ["Home", "README.md"],
  ...Array.from(read("README.md").matchAll(/^\| \[(.+?)\]\((.+?\.md)\)/gm), (match) => match.slice(1)),
];
const links = [
  ...pages.map(([title, path]) => [title, pageOf(path)]),
  ["API reference", "api/index.html"],
  ["Playground", "playground.html"],
];

function writePage(file, title, body) {
  const link = ([text, href]) =>
    `<a href="${href}"${href === file ? ' aria-current="page"' : ""}>${escapeHtml(text)}</a>`;
  const parts = { title: escapeHtml(title), navigation: links.map(link).join("\n"), body };
  writeFileSync(
    join(out, file),
    read("site/page.html").replace(/\{(title|navigation|body)\}/g, (_, name) => parts[name]),
  );
}

function writeManual() {
  for (const [title, path] of pages) {
    const html = markdown.render(read(path).replace(/<!--.*?-->/g, ""));
    writePage(
      pageOf(path),
      title,
      html.replaceAll("<table>", '<div class="wide"><table>').replaceAll("</table>", "</table></div>"),
    );
  }
  for (const path of ["site/style.css", "docs/speed.svg"]) cpSync(join(root, path), join(out, basename(path)));
}

async function writeReference() {
  const entries = [
    "math",
    "linalg",
    "fft",
    "random",
    "image",
    "csv",
    "npy",
    "npy/node",
    "zarr",
    "interop",
    "iterators",
    "testing",
  ].map((name) => `dist/src/${name}/index.d.ts`);
  const app = await Application.bootstrapWithPlugins({
    name: "rankwise",
    entryPoints: ["site/reference.d.ts", ...entries, "dist/generator/index.d.ts"].map((path) => join(root, path)),
    tsconfig: join(root, "site/tsconfig.json"),
    readme: "none",
    disableSources: true,
    excludePrivate: true,
    navigationLinks: { Manual: "../index.html" },
    validation: { notExported: false, invalidLink: false },
    logLevel: "Error",
  });
  const project = await app.convert();
  if (!project) throw new Error("TypeDoc could not read the declarations");
  for (const module of project.children)
    module.name = module.name.replace(/^(dist\/)?(src\/)?(?!rankwise)/, "rankwise/");
  await app.generateDocs(project, join(out, "api"));
}

async function writePlayground() {
  const files = readdirSync(join(root, "dist"), { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const declarations = files.filter((path) =>
    /^(generated\/\w+|generated\/classes\/loops|src\/(runtime|dynamic|math)\/.+)\.d\.ts$/.test(path),
  );
  await build({
    absWorkingDir: root,
    entryPoints: {
      playground: "site/playground/main.js",
      "editor.worker": "monaco-editor/editor/editor.worker.js",
      "ts.worker": "monaco-editor/languages/features/typescript/ts.worker.js",
      runner: "site/playground/runner.js",
    },
    define: {
      DECLARATIONS: JSON.stringify(Object.fromEntries(declarations.map((path) => [path, read(`dist/${path}`)]))),
    },
    loader: { ".ttf": "file", ".txt": "text" },
    outdir: out,
    bundle: true,
    minify: true,
    logLevel: "error",
  });
  writePage("playground.html", "Playground", read("site/playground/body.html"));
}

rmSync(out, { recursive: true, force: true });
mkdirSync(out);
writeManual();
await writeReference();
await writePlayground();
console.log("Built site/build/. Serve that folder with any static server.");
