import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { transformerTwoslash } from "@shikijs/vitepress-twoslash";
import ts from "typescript";
import { defineConfig, type DefaultTheme, type MarkdownOptions } from "vitepress";
import { BASE, out, root, stage } from "../paths.js";

type Sidebars = Record<"manual" | "reference", DefaultTheme.SidebarItem[]>;

const { manual, reference } = JSON.parse(readFileSync(join(stage, "sidebars.json"), "utf8")) as Sidebars;

const twoslash = transformerTwoslash({
  queryRendering: "line",
  twoslashOptions: {
    // With a slash at its end, Twoslash finds no errors.
    vfsRoot: resolve(root),
    compilerOptions: {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      types: ["node"],
    },
  },
});

/** Four squares, of which one row is lit. */
const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path fill="#98a2b3" d="M0 0h4v4H0zM5 0h4v4H5z"/><path fill="#3e63dd" d="M0 5h4v4H0zM5 5h4v4H5z"/></svg>',
)}`;

export default defineConfig({
  title: "rankwise",
  description: "Multidimensional arrays for TypeScript whose rank is part of their type",
  base: BASE,
  srcDir: stage,
  outDir: out,
  cacheDir: join(stage, "cache"),
  head: [["link", { rel: "icon", href: ICON }]],
  // The two versions of Shiki differ only in their types.
  markdown: {
    codeTransformers: [twoslash] as MarkdownOptions["codeTransformers"],
    // Hovers hold these languages, whatever the page does.
    shikiSetup: (shiki) => shiki.loadLanguage("js", "ts"),
  },
  vite: { logLevel: "error", build: { target: "es2022", chunkSizeWarningLimit: 4000 } },
  themeConfig: {
    nav: [
      { text: "Tutorial", link: "/tutorial" },
      { text: "Manual", link: "/guide", activeMatch: "^/(?!$|api|playground|tutorial)" },
      { text: "Reference", link: "/api", activeMatch: "^/api" },
      { text: "Playground", link: "/playground" },
    ],
    sidebar: { "/api": reference, "/": manual },
    search: {
      provider: "local",
      options: {
        // Samples would bring their hovers along, and the ranks all say the same.
        _render(text, env, markdown) {
          const prose = text.replace(/^```[^]*?^```|^<(details|a class)[^]*?(<\/details>|<\/a>)$/gm, "");
          const isRepeat = /^api-rank[^2w]/.test(env.relativePath);
          return markdown.render(isRepeat ? prose.replace(/^### [^]*?(?=^## |$(?![^]))/gm, "") : prose, env);
        },
      },
    },
  },
});
