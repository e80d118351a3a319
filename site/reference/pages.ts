// Writes the reference, from the declarations and the JSDoc that editors show.

import type ts from "typescript";
import type { DefaultTheme } from "vitepress";
import { put } from "../paths.js";
import { entries, exported, linkTo, others, pageOfEntry, TYPES_PAGE } from "./catalogue.js";
import { fenced, sectionOf, type Section } from "./items.js";

const RANKS = [1, 2, 3, 4, 5, 6, 7, 8];

const INTRODUCTIONS: Record<string, string> = {
  "api-rankwise": `The arrays have a page for each rank: ${RANKS.map((it) => `[${it}](./api-rank${it}.html)`).join(", ")}.`,
  "api-register": "It exports nothing. [Node loads it](./plugins.html#the-loader) with `--import rankwise/register`.",
  [TYPES_PAGE]: "Signatures name these types, but no entry exports them.",
  ...Object.fromEntries(
    RANKS.map((it) => [
      `api-rank${it}`,
      `Import these from \`rankwise\`. In the examples, \`a\` is \`Array${it}D.zeros([${[2, 3, 4, 2, 2, 2, 2, 2].slice(0, it).join(", ")}])\`.`,
    ]),
  ),
};

/** For each type, the nearest section with an example that leads to it. */
function examplesOf(sections: readonly Section[]): Map<ts.Symbol, Section> {
  const found = new Map(sections.filter((it) => it.example).map((it) => [it.item.symbol, it]));
  const usedBy = new Map(sections.map(({ item, used }) => [item.symbol, used]));
  for (const [symbol, source] of found)
    for (const it of usedBy.get(symbol)!) if (!found.has(it.symbol)) found.set(it.symbol, source);
  return found;
}

/** Gives the sidebar. */
export function stageReference(): DefaultTheme.SidebarItem[] {
  const shown = new Map<string, Map<ts.Node, Section["item"]>>();
  const sections = exported.map((it) =>
    sectionOf(it, shown.set(it.page, shown.get(it.page) ?? new Map()).get(it.page)!),
  );
  const count = sections.length;
  for (const it of others) sections.push(sectionOf(it, new Map()));
  const examples = examplesOf(sections);
  const all = [
    ...sections.slice(0, count),
    ...sections.slice(count).sort((a, b) => a.item.anchor.localeCompare(b.item.anchor)),
  ];

  function textOf({ item, text, example }: Section): string {
    const source = !example && (item.page !== TYPES_PAGE || /Options?$/.test(item.name)) && examples.get(item.symbol);
    return source
      ? `${text}\n\nAs in [\`${source.item.name}\`](${linkTo(source.item)}):\n\n${fenced(source.example!)}`
      : text;
  }

  function page(name: string, title: string): DefaultTheme.SidebarItem {
    const own = all.filter(({ item }) => item.page === name);
    const outline = /\d/.test(name) ? "---\noutline: deep\n---" : "";
    put(
      `${name}.md`,
      `${[outline, `# ${title}`, INTRODUCTIONS[name], ...own.map(textOf)].filter(Boolean).join("\n\n")}\n`,
    );
    return { text: title, link: `/${name}` };
  }

  const index = entries.map(([entry]) => {
    const own = exported.filter((it) => it.page.replace(/rank\d/, "rankwise") === pageOfEntry(entry));
    return `## [${entry}](./${pageOfEntry(entry)}.html)\n\n${own.map((it) => `[\`${it.name}\`](${linkTo(it)})`).join(" ")}`;
  });
  const rules =
    "Options come last, and each may be left out unless its type says otherwise. Beside the errors that it lists, a function throws one with a [code](./guide.html#errors) for an argument of the wrong kind.";
  put(
    "api.md",
    `# Reference\n\nEvery export of every entry. Your editor shows the same texts. ${rules}\n\n${index.join("\n\n")}\n`,
  );
  return [
    { text: "All exports", link: "/api" },
    { text: "Arrays", collapsed: false, items: RANKS.map((it) => page(`api-rank${it}`, `Rank ${it}`)) },
    { text: "Entries", items: [...entries.map(([it]) => page(pageOfEntry(it), it)), page(TYPES_PAGE, "Other types")] },
  ];
}
