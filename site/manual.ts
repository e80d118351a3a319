// Turns the docs into pages. The README's tables give their order. Each sample gets types, and a link to the playground.

import { cpSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "jsonc-parser";
import { generate, type Config } from "rankwise/generator";
import type { DefaultTheme } from "vitepress";
import { put, read, root, stage } from "./paths.js";
import { LIBRARIES } from "./playground/libraries.js";
import { CONFIG, hashOf, MAIN } from "./playground/project.js";

const SAMPLE = /^```(ts|jsonc)\n([^]*?)^```/gm;

const pageOf = (path: string): string => basename(path, ".md").toLowerCase().replace("readme", "overview");
const nameOf = (code: string): string | undefined => /^\/\/ (\S+\.(?:ts|json))\n/.exec(code)?.[1];

async function stagePage(path: string): Promise<void> {
  const [text, page] = [read(path), pageOf(path)];
  const samples = [...text.matchAll(SAMPLE)];
  // A sample whose first line names a file is that file of the page's project.
  const named = new Map(samples.flatMap(([, , code]) => (nameOf(code) ? [[nameOf(code)!, code] as const] : [])));
  for (const [name, code] of named) put(`projects/${page}/${name}`, code);
  if (named.has(CONFIG)) await generate(parse(named.get(CONFIG)!) as Config, { root: join(stage, "projects", page) });
  const others = [...named]
    .filter(([name]) => !name.endsWith(".test.ts"))
    .map(([name, code]) => [basename(name), code] as const);

  async function shown([whole, language, code]: RegExpExecArray): Promise<string> {
    if (language !== "ts") return whole;
    const file = `.cache/site/projects/${page}/${nameOf(code) ?? "src/main.ts"}`;
    const mayFail = code.includes("// compile error") ? "// @noErrorValidation\n" : "";
    const typed = `\`\`\`ts twoslash\n${mayFail}// @filename: ${file}\n// ---cut---\n${code}\`\`\``;
    const imports = Array.from(code.matchAll(/ from "([^".][^"]*)";/g), ([, it]) => it);
    if (others.some(([, it]) => it === code) || !imports.every((it) => LIBRARIES.includes(it))) return typed;
    const files = { [MAIN]: code, ...Object.fromEntries(code.includes('from "./') ? others : []) };
    return `${typed}\n\n<a class="try" href="playground.html${await hashOf({ files, entry: MAIN })}">Run in the playground</a>`;
  }

  const all = await Promise.all(samples.map(shown));
  const linked = text.replace(
    /\]\((?!https?:)([^)#]+)\.(md|svg)/g,
    (_, target: string, kind: string) => `](./${pageOf(target)}.${kind}`,
  );
  put(
    `${page}.md`,
    linked.replace(SAMPLE, () => all.shift()!),
  );
}

/** Gives the sidebar. */
export async function stageManual(): Promise<DefaultTheme.SidebarItem[]> {
  const groups = read("README.md")
    .split(/^\| (?=\w[^|]* \| Topic)/m)
    .slice(1);
  const linksIn = (group: string): RegExpExecArray[] => [...group.matchAll(/^\| \[(.+?)\]\((.+?\.md)\)/gm)];
  for (const [, , path] of groups.flatMap(linksIn)) await stagePage(path);
  await stagePage("README.md");
  for (const name of ["index", "playground"])
    put(
      `${name}.md`,
      read(`site/pages/${name}.md`).replace("{simulation}", () => read("site/simulation/react.ts").trim()),
    );
  for (const name of readdirSync(join(root, "docs")))
    if (name.endsWith(".svg")) cpSync(join(root, "docs", name), join(stage, name));
  const sidebar = groups.map((group) => ({
    text: group.split(" |")[0],
    items: linksIn(group).map(([, text, path]) => ({ text, link: `/${pageOf(path)}` })),
  }));
  sidebar[0].items.unshift({ text: "Overview", link: "/overview" });
  return sidebar;
}
